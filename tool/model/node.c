#include "model/construct.h"
#include "model/use.h"

#include <assert.h>
#include <string.h>

struct node *node_child(const struct node *node, size_t index) {
    return index < node->children.count ? node->children.items[index] : NULL;
}

struct node *node_skip(const struct node *node, const struct node *root) {
    while (node != root && !node->sibling) {
        node = node->parent;
        assert(node && "the walk started outside its root");
    }
    return node == root ? NULL : node->sibling;
}

struct node *node_next(const struct node *node, const struct node *root) {
    return node->children.count ? node->children.items[0] : node_skip(node, root);
}

bool node_is(const struct node *node, enum node_kind kind, const char *text) {
    return node && node->kind == kind && strcmp(node->text, text) == 0;
}

bool node_is_within(const struct node *node, const struct node *ancestor) {
    while (node && node != ancestor) node = node->parent;
    return node != NULL;
}

bool node_is_loop(const struct node *node) {
    return node->kind == NODE_WHILE || node->kind == NODE_DO || node->kind == NODE_FOR ||
           node->kind == NODE_PARFOR;
}

bool node_is_unevaluated(const struct node *node) {
    while (node && node->kind != NODE_UNEVALUATED) node = node->parent;
    return node != NULL;
}

bool node_is_complex_part(const struct node *node) {
    return node_is(node, NODE_UNARY, "__real") || node_is(node, NODE_UNARY, "__imag");
}

bool node_is_wait(const struct node *node) {
    const struct operation_traits *traits = traits_of(node->operation);
    return traits->blocks && traits->operand != OPERAND_SEMAPHORE;
}

bool node_is_signal(const struct node *node) {
    return node->kind == NODE_CONDITION && traits_of(node->operation)->signals;
}

/* The x of ({ ...; x; }), with or without labels. */
static bool gives_value_to_expression(const struct node *node) {
    while (node->parent->kind == NODE_LABEL) node = node->parent;
    const struct node *around = node->parent->parent;
    return !node->sibling && around && around->kind == NODE_STATEMENT_EXPRESSION;
}

bool node_is_statement(const struct node *node) {
    const struct node *parent = node->parent;
    if (!parent) return false;
    switch (parent->kind) {
    case NODE_BLOCK:
    case NODE_LABEL: return !gives_value_to_expression(node);
    case NODE_OUTSIDE:
    case NODE_PARBEGIN: return true;
    case NODE_IF:
    case NODE_WHILE:
    case NODE_SWITCH:
    case NODE_REGION: return node != node_child(parent, 0);
    case NODE_DO: return node == node_child(parent, 0);
    case NODE_FOR:
    case NODE_PARFOR:
    case NODE_CASE: return !node->sibling;
    default: return false;
    }
}

struct function *node_function(const struct node *node) {
    while (node->parent) node = node->parent;
    return node->function;
}

/* Each `outside` on the way up gives up the next region. */
static struct node *held_region(const struct node *node, unsigned *given_up) {
    for (; node->parent; node = node->parent) {
        *given_up += node->parent->kind == NODE_OUTSIDE;
        if (node->parent->kind != NODE_REGION || node == node_child(node->parent, 0)) continue;
        if (!*given_up) return node->parent;
        --*given_up;
    }
    return NULL;
}

struct node *node_region(const struct node *node) {
    unsigned given_up = 0;
    return held_region(node, &given_up);
}

bool node_has_left_monitor(const struct node *node) {
    unsigned given_up = 0;
    while (node) node = held_region(node, &given_up);
    return given_up > 0;
}

struct node *node_enclosing_region(const struct node *node) {
    for (; node->parent; node = node->parent)
        if (node->parent->kind == NODE_REGION && node != node_child(node->parent, 0))
            return node->parent;
    return NULL;
}

static struct node *find_label(const struct node *jump) {
    const struct function *function = node_function(jump);
    struct node *only = function ? table_get(&function->labels, jump->text) : NULL;
    if (!only || only->kind == NODE_LABEL) return only;
    /* From the inside out, because a __label__ may repeat a name in another block. */
    for (const struct node *scope = jump->parent; scope; scope = scope->parent) {
        if (scope->parent && scope->kind != NODE_BLOCK) continue;
        EACH_NODE (node, scope) {
            if (node_is(node, NODE_LABEL, jump->text)) return node;
        }
    }
    return NULL;
}

struct node *node_jump_target(const struct node *jump) {
    if (jump->kind == NODE_GOTO || jump->kind == NODE_LABEL_ADDRESS) return find_label(jump);
    for (const struct node *node = jump; node->parent; node = node->parent) {
        struct node *outer = node->parent;
        bool catches =
            node_is_loop(outer) || (outer->kind == NODE_SWITCH && jump->kind == NODE_BREAK);
        if (catches && node_is_statement(node)) return outer;
    }
    return NULL;
}

static bool is_part_of_first_child(const struct node *node) {
    const struct node *first = node_child(node, 0);
    if (!first) return false;
    if (node->kind == NODE_FIELD || node_is_complex_part(node)) return true;
    if (node->kind == NODE_INDEX) return first->type->kind == TYPE_ARRAY || first->type->is_vector;
    return first->type->kind == TYPE_ARRAY && node_is(node, NODE_UNARY, "*");
}

struct node *node_object(const struct node *lvalue) {
    while (is_part_of_first_child(lvalue)) lvalue = node_child(lvalue, 0);
    return (struct node *)lvalue;
}

struct node *node_whole_lvalue(const struct node *node) {
    while (node->parent && is_part_of_first_child(node->parent) &&
           node == node_child(node->parent, 0))
        node = node->parent;
    return (struct node *)node;
}

bool node_is_exposed_literal(const struct node *node) {
    return node->kind == NODE_COMPOUND_LITERAL && may_expose(node);
}

static bool have_same_tokens(struct span a, struct span b) {
    if (a.end - a.first != b.end - b.first) return false;
    for (; a.first < a.end; a.first++, b.first++)
        if (!token_is(a.first, b.first->text)) return false;
    return true;
}

bool node_equals(const struct node *a, const struct node *b) {
    if (a->kind != b->kind || a->symbol != b->symbol || a->children.count != b->children.count)
        return false;
    switch (a->kind) {
    case NODE_LOCKED: return a->construct == b->construct;
    case NODE_CONSTANT: return have_same_tokens(a->span, b->span);
    case NODE_UNEVALUATED:
    case NODE_MEASURE:
    case NODE_GENERIC:
        if (!have_same_tokens(a->span, b->span)) return false;
        if (a->kind == NODE_UNEVALUATED) return true;
        break;
    case NODE_CAST:
        if (strcmp(a->type->spelling, b->type->spelling) != 0) return false;
        break;
    case NODE_UNARY:
    case NODE_BINARY:
        if (strcmp(a->text, b->text) != 0) return false;
        break;
    case NODE_NAME:
    case NODE_FIELD:
    case NODE_INDEX:
    case NODE_CONDITIONAL: break;
    default: return false;
    }
    for (size_t i = 0; i < a->children.count; i++)
        if (!node_equals(a->children.items[i], b->children.items[i])) return false;
    return true;
}
