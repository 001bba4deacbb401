/* Finding tail signals (rule C2). */
#include "lower/effects.h"
#include "lower/monitor.h"

enum { MOST_STEPS = 1000 };

bool is_constant_value(const struct node *value) {
    for (const struct node *node = value; node;) {
        bool is_fixed_name = node->kind == NODE_NAME && (node->symbol->kind == SYMBOL_ENUMERATOR ||
                                                         node->symbol->kind == SYMBOL_CONSTANT);
        bool is_operator = node->kind == NODE_LIST || node->kind == NODE_DESIGNATED ||
                           node->kind == NODE_BINARY || node->kind == NODE_CAST ||
                           node->kind == NODE_CONDITIONAL ||
                           (node->kind == NODE_UNARY && !node_is(node, NODE_UNARY, "*"));
        if (!is_fixed_name && !is_operator && node->kind != NODE_CONSTANT &&
            node->kind != NODE_UNEVALUATED)
            return false;
        node = node->kind == NODE_UNEVALUATED ? node_skip(node, value) : node_next(node, value);
    }
    return true;
}

static const struct node *without_casts(const struct node *value) {
    while (value->kind == NODE_CAST) value = LAST(value->children);
    return value;
}

bool is_constant_or_local(const struct node *value) {
    const struct node *name = without_casts(value);
    return is_constant_value(value) || (name->kind == NODE_NAME && name->symbol->is_automatic &&
                                        !name->symbol->is_address_taken);
}

static bool takes_address_of_local(const struct function *entry) {
    EACH (parameter, entry->parameters) {
        if (parameter->is_address_taken) return true;
    }
    EACH_NODE (node, entry->body) {
        const struct symbol *local = node->kind == NODE_DECLARATION ? node->symbol : NULL;
        if (local && local->is_automatic && (local->is_address_taken || local->has_cleanup))
            return true;
    }
    return false;
}

static bool runs_once(const struct node *loop) {
    return loop->kind == NODE_DO && node_child(loop, 1)->kind == NODE_CONSTANT &&
           token_in(node_child(loop, 1)->token, "0 false");
}

/* The statement that runs after `statement` ends; the function's body for its end; null if that
 * takes an evaluation. */
static struct node *successor(struct node *statement) {
    for (; statement->parent; statement = statement->parent) {
        const struct node *parent = statement->parent;
        if (parent->kind == NODE_BLOCK && statement->sibling) return statement->sibling;
        bool ends_parent = parent->kind == NODE_BLOCK || parent->kind == NODE_IF ||
                           parent->kind == NODE_LABEL || parent->kind == NODE_CASE ||
                           parent->kind == NODE_SWITCH || runs_once(parent);
        if (!ends_parent) return NULL;
    }
    return statement;
}

/* Where a statement that does nothing leads; null for any other. */
static struct node *step_over(struct node *statement) {
    if (node_region(statement)) return NULL;
    switch (statement->kind) {
    case NODE_EMPTY: return successor(statement);
    case NODE_BLOCK:
        return statement->children.count ? node_child(statement, 0) : successor(statement);
    case NODE_LABEL:
    case NODE_CASE: return LAST(statement->children);
    case NODE_GOTO: return node_jump_target(statement);
    case NODE_BREAK: return successor(node_jump_target(statement));
    default: return NULL;
    }
}

/* The value must mean the same when it is written next to the signal. */
static bool is_plain_return(const struct node *exit, const struct node *signal) {
    const struct node *value = node_child(exit, 0);
    if (!value) return true;
    if (!is_constant_or_local(value)) return false;
    EACH_NODE (node, value) {
        if (node->kind != NODE_NAME || node->symbol->monitor) continue;
        const struct symbol *there =
            find_local(node_function(signal), node->symbol->name, signal->token);
        if (there != (node->symbol->owner ? node->symbol : NULL)) return false;
    }
    return true;
}

bool is_tail_signal(const struct node *signal, struct node **exit) {
    if (!is_hoare_signal(signal) || !node_is_statement(signal) || node_region(signal)) return false;
    const struct function *entry = node_function(signal);
    if (entry->role != ROLE_ENTRY || !token_is(signal->span.end, ";")) return false;
    struct node *next = successor((struct node *)signal);
    for (unsigned steps = 0; next && next != entry->body && next->kind != NODE_RETURN; steps++)
        next = steps < MOST_STEPS ? step_over(next) : NULL;
    *exit = next == entry->body ? NULL : next;
    if (!next || !(*exit ? is_plain_return(next, signal) : !returns_value(entry))) return false;
    return !takes_address_of_local(entry);
}
