/* Finding tail signals (rule C2). */
#include "model/library.h"
#include "plan/planner.h"

enum { MOST_STEPS = 1000 };

static bool is_constant_or_local(const struct node *value) {
    const struct node *name = value;
    while (name->kind == NODE_CAST) name = LAST(name->children);
    return is_constant_value(value) || (name->kind == NODE_NAME && name->symbol->is_automatic);
}

/* A built-in that gives a pointer, such as alloca, may give one into the frame. */
static bool may_point_into_frame(const struct node *call) {
    if (call->kind != NODE_CALL || !call->symbol || is_known_harmless(call->symbol)) return false;
    bool is_special = is_built_in(call->symbol) || is_one_of(call->symbol->name, "alloca _alloca");
    return is_special && call->type->kind == TYPE_POINTER;
}

static bool exposes_frame(const struct node *node) {
    if (node->kind != NODE_DECLARATION)
        return node_is_exposed_literal(node) || may_point_into_frame(node);
    const struct symbol *local = node->symbol;
    return local->is_automatic && (local->is_address_taken || local->has_cleanup);
}

/* The woken thread might use what is in the entry's frame, so that has to stay. */
static bool frame_is_exposed(const struct function *entry) {
    EACH (parameter, entry->parameters) {
        if (parameter->is_address_taken) return true;
    }
    EACH_NODE (node, entry->body) {
        if (exposes_frame(node)) return true;
    }
    return entry->has_gaps;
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

static bool is_followed_only_by_return(const struct function *entry, struct node *signal) {
    struct node *next = successor(signal);
    for (unsigned steps = 0; next && next != entry->body && next->kind != NODE_RETURN; steps++)
        next = steps < MOST_STEPS ? step_over(next) : NULL;
    if (!next) return false;
    if (next == entry->body) return !returns_value(entry);
    return !node_region(next) &&
           (!next->children.count || is_constant_or_local(node_child(next, 0)));
}

void find_tail_signals(struct planner *planner, const struct function *entry) {
    if (frame_is_exposed(entry)) return;
    EACH_NODE (node, entry->body) {
        bool is_candidate = is_hoare_signal(node) && node_is_statement(node) && !node_region(node);
        if (is_candidate && is_followed_only_by_return(entry, node))
            table_set_at(planner->arena, &planner->plan->tail_signals, node, node);
    }
}
