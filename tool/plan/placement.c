/* Where a pause is written. It is a statement, so an operation that stands in an expression is
 * taken out and done first. That is allowed only where the order cannot show. */
#include "plan/planner.h"

#include <assert.h>

static bool is_steady_name(const struct symbol *symbol) {
    if (symbol->is_automatic) return !symbol->is_address_taken && !symbol->type->is_volatile;
    return symbol->kind == SYMBOL_ENUMERATOR || symbol->kind == SYMBOL_CONSTANT ||
           symbol->kind == SYMBOL_FUNCTION;
}

/* Whether it has no effect, and the same value after any wait. */
static bool is_steady(const struct node *root) {
    EACH_NODE (node, root) {
        switch (node->kind) {
        case NODE_NAME:
            if (!is_steady_name(node->symbol)) return false;
            break;
        case NODE_UNARY:
            if (node_is(node, NODE_UNARY, "*")) return false;
            break;
        case NODE_CONSTANT:
        case NODE_UNEVALUATED:
        case NODE_FIELD:
        case NODE_BINARY:
        case NODE_CAST:
        case NODE_CONDITIONAL: break;
        default: return false;
        }
    }
    return true;
}

static bool has_steady_address(const struct node *target) {
    const struct node *first = node_child(target, 0);
    switch (target->kind) {
    case NODE_NAME:
    case NODE_LOCKED: return true;
    case NODE_FIELD: return has_steady_address(first);
    case NODE_UNARY: return node_is(target, NODE_UNARY, "*") && is_steady(first);
    case NODE_INDEX:
        return (first->type->kind == TYPE_ARRAY ? has_steady_address(first) : is_steady(first)) &&
               is_steady(node_child(target, 1));
    default: return false;
    }
}

static bool has_steady_siblings(const struct node *operand) {
    EACH (sibling, operand->parent->children) {
        if (sibling != operand && !is_steady(sibling)) return false;
    }
    return true;
}

/* Whether `operand` may be the first thing with any effect that its parent evaluates. */
static bool may_come_first(const struct node *operand) {
    const struct node *parent = operand->parent;
    bool is_first = operand == node_child(parent, 0);
    switch (parent->kind) {
    case NODE_UNARY:
    case NODE_FIELD:
    case NODE_CAST:
    case NODE_RETURN: return parent->children.count == 1;
    case NODE_IF:
    case NODE_WHILE:
    case NODE_SWITCH:
    case NODE_CONDITIONAL: return is_first;
    case NODE_FOR: return operand == node_child(parent, 1);
    case NODE_BINARY:
        return is_one_of(parent->text, "&& || , ?:") ? is_first : has_steady_siblings(operand);
    case NODE_CALL:
    case NODE_MONITOR_CALL: return has_steady_siblings(operand);
    case NODE_ASSIGN: return !is_first && has_steady_address(node_child(parent, 0));
    case NODE_DECLARATION: return operand == parent->initialiser;
    case NODE_DECLARATIONS: return is_first && parent->parent->kind == NODE_BLOCK;
    default: return false;
    }
}

/* In `A && operand`, `A || operand` and either arm of `A ? :`, A is taken out too. */
static bool take_precondition(struct pause *pause, const struct node *operand) {
    const struct node *test = operand->parent;
    bool is_logical = test->kind == NODE_BINARY && is_one_of(test->text, "&& ||");
    if ((!is_logical && test->kind != NODE_CONDITIONAL) || pause->precondition.first) return false;
    struct token *end = node_child(test, 1)->span.first - 1;
    while (token_is(end, "(")) end--;
    pause->precondition = (struct span){test->span.first, end};
    pause->runs_if_false = node_is(test, NODE_BINARY, "||") || operand == node_child(test, 2);
    return test->span.first < end && token_is(end, is_logical ? test->text : "?");
}

static bool is_in_expression(const struct node *statement) {
    for (const struct node *outer = statement->parent; outer; outer = outer->parent)
        if (outer->kind == NODE_STATEMENT_EXPRESSION) return true;
    return is_in_system_macro(statement->span.first);
}

/* No jump may lead into it. */
static bool is_in_outside(const struct node *statement) {
    const struct node *outer = statement->parent;
    while (outer && outer->kind != NODE_OUTSIDE && outer->kind != NODE_REGION)
        outer = outer->parent;
    return outer && outer->kind == NODE_OUTSIDE;
}

static bool has_tokens_of_its_own(const struct node *statement) {
    struct span span = statement->span;
    return token_in(span.first - 1, "; { } ) : else do") &&
           (token_in(span.end - 1, "; }") || token_is(span.end, ";"));
}

/* Whether other statements can be written before it. */
static bool has_room_before(const struct node *node) {
    if (node->kind == NODE_AWAIT && token_is(node->token, "when")) return true;
    if (!node_is_statement(node) || is_in_expression(node) || is_in_outside(node)) return false;
    bool is_bare_declaration = node->kind == NODE_DECLARATIONS && node->parent->kind != NODE_BLOCK;
    return !is_bare_declaration && has_tokens_of_its_own(node);
}

static bool has_value(const struct pause *pause) {
    return pause->kind == PAUSE_CALL || traits_of(pause->operation->operation)->is_timed;
}

/* As in `int *p = take(sizeof *p);`, where the call cannot come before the declaration. */
static bool names_what_it_declares(const struct node *statement) {
    if (statement->kind != NODE_DECLARATIONS) return false;
    const struct node *first = node_child(statement, 0);
    return is_named_in(first->span, first->symbol);
}

bool place_pause(struct pause *pause) {
    struct node *node = pause->operation;
    if (is_in_system_macro(node->token)) return false;
    for (; has_value(pause) && !node_is_statement(node); node = node->parent)
        if (!may_come_first(node) && !take_precondition(pause, node)) return false;
    pause->statement = node;
    bool is_written_loop = token_in(node->token, "while for") && token_is(node->token + 1, "(");
    if (node_is_loop(node) && !is_written_loop) return false;
    bool is_in_head = !pause->precondition.first || pause->precondition.first >= node->span.first;
    return is_in_head && has_room_before(node) && !names_what_it_declares(node);
}

/* A jump into it would pass a pause that stands before it. */
static bool can_be_jumped_into(const struct node *statement) {
    EACH_NODE (node, statement) {
        if (node->kind == NODE_LABEL) return true;
        if (node->kind != NODE_CASE) continue;
        const struct node *outer = node;
        while (outer != statement && outer->kind != NODE_SWITCH) outer = outer->parent;
        if (outer->kind != NODE_SWITCH) return true;
    }
    return false;
}

bool is_evaluated_at_once(const struct node *node, const struct node *statement) {
    switch (statement->kind) {
    case NODE_IF:
    case NODE_SWITCH: return node != statement && node_is_within(node, node_child(statement, 0));
    case NODE_BLOCK:
    case NODE_LABEL:
    case NODE_CASE: return false;
    default: return !node_is_loop(statement);
    }
}

struct node *statement_around(const struct node *node, const struct node *body) {
    assert(node && body);
    struct node *statement = (struct node *)node;
    while (statement != body && !has_room_before(statement)) statement = statement->parent;
    if (statement == body ||
        (statement->parent == body && body->kind == NODE_REGION && statement->kind == NODE_BLOCK))
        return NULL;
    bool is_safe = is_evaluated_at_once(node, statement) || !can_be_jumped_into(statement);
    return is_safe ? statement : NULL;
}

static bool follows_dead_end(const struct node *statement) {
    EACH (before, statement->parent->children) {
        if (before->sibling == statement) return !can_complete(before);
    }
    return false;
}

static bool returns_before(const struct node *from, const struct node *statement) {
    for (; !node_is_within(statement, from); from = from->parent)
        if (from->kind == NODE_BLOCK && LAST(from->children)->kind == NODE_RETURN) return true;
    return false;
}

bool is_on_main_path(const struct node *statement, const struct node *from) {
    if (returns_before(from, statement)) return false;
    for (; !node_is_within(from, statement); statement = statement->parent) {
        const struct node *parent = statement->parent;
        bool chooses = parent->kind == NODE_IF || parent->kind == NODE_SWITCH;
        if (chooses && statement != node_child(parent, 0)) return false;
        if (parent->kind == NODE_BLOCK && follows_dead_end(statement)) return false;
    }
    return true;
}
