/* monc-dead-guard: guards are tested when their lock is given up, so one that reads nothing under
 * that lock may miss the change that it waits for. */
#include "check/checker.h"

/* A pointer can lead to protected data, unless it is plainly the address of something else. */
static bool is_unknown_pointer(const struct node *node) {
    return node->type->kind == TYPE_POINTER && !node_is(node, NODE_UNARY, "&") &&
           node->kind != NODE_CONSTANT;
}

static bool may_read_through_pointer(const struct node *node) {
    if (node->kind == NODE_INDEX || node_is(node, NODE_UNARY, "*"))
        return is_unknown_pointer(node_child(node, 0));
    /* A waiter that has put its own record on a protected list. */
    if (names_automatic(node) && node->symbol->is_address_taken && node->symbol->may_be_aliased)
        return true;
    enum node_kind around = node->parent ? node->parent->kind : NODE_BLOCK;
    bool is_argument = around == NODE_UNKNOWN || (around == NODE_CALL && !is_first_child(node));
    return is_argument && is_unknown_pointer(node);
}

static bool may_read_state(struct checker *checker, const struct node *node) {
    (void)checker;
    if (node->kind == NODE_CALL && !node->symbol) return true;
    return names_state(node) || names_monitor_static(node) || may_read_through_pointer(node);
}

static bool is_alive(struct checker *checker, const struct table *readers,
                     const struct node *guard) {
    const struct node *region = node_region(guard);
    EACH_EVALUATED (node, guard) {
        if (!region && (may_read_state(checker, node) || fact_behind(readers, node))) return true;
        if (region && node->kind == NODE_LOCKED && node->construct == region->construct)
            return true;
        if (region && may_read_through_pointer(node)) return true;
    }
    return false;
}

/* `await_for (false, ms)` is a way to sleep outside, and `when (true)` never waits. */
static bool is_constant_on_purpose(const struct node *await) {
    const struct node *guard = node_child(await, 0);
    return guard->kind == NODE_CONSTANT && (guard->sibling || !is_literal(guard, "0 false"));
}

void warn_dead_guard(struct checker *checker) {
    struct table readers = {0};
    find_facts(checker, &readers, may_read_state);
    EACH (node, checker->evaluated) {
        if (node->kind != NODE_AWAIT || is_constant_on_purpose(node)) continue;
        const struct node *guard = node_child(node, 0);
        if (is_alive(checker, &readers, guard)) continue;
        const struct node *region = node_region(node);
        const char *name =
            region ? text_of(checker, node_child(region, 0)) : monitor_around(node)->name;
        report_warning(checker->unit, WARNING_DEAD_GUARD, guard->span,
                       "this guard reads nothing that '%s' protects, yet it is tested again only "
                       "when a thread gives up '%s'",
                       name, name);
    }
}
