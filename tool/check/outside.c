/* O1, O2: where a thread may step outside, and what it may name there. Jumps are in jumps.c. */
#include "check/checker.h"

static void note_step(struct checker *checker, const struct node *node) {
    while (node->kind != NODE_OUTSIDE) node = node->parent;
    report_note(checker->unit, head_of(node),
                "the lock is given up here; copy what you need into a local first");
}

static bool is_held(const struct node *locked) {
    const struct node *region = node_region(locked);
    while (region && region->construct != locked->construct) region = node_region(region);
    return region != NULL;
}

static bool names_private_member(const struct node *node) {
    if (node->kind == NODE_MONITOR_CALL) return !node->has_receiver;
    if (node->kind != NODE_NAME) return false;
    return names_state(node) || names_monitor_static(node) ||
           (node->symbol->monitor && node->symbol->function);
}

static void check_place(struct checker *checker, const struct node *outside) {
    if (node_region(outside) || held_monitor(outside)) return;
    report_error(checker->unit, head_of(outside),
                 "'outside' can be used only inside a region or a monitor's function");
}

/* The first place where `function`, or one that it calls from inside, gives up the monitor. */
static const struct node *steps_outside(struct checker *checker, const struct function *function,
                                        struct table *visited) {
    if (table_get_at(visited, function)) return NULL;
    table_set_at(checker->arena, visited, function, function);
    EACH_EVALUATED (node, function->body) {
        if (node->kind == NODE_OUTSIDE && !node_region(node)) return node;
        bool calls_inside = node->kind == NODE_MONITOR_CALL && !node->has_receiver;
        const struct node *step =
            calls_inside ? steps_outside(checker, node->symbol->function, visited) : NULL;
        if (step) return step;
    }
    return NULL;
}

void check_life_stays_inside(struct checker *checker, const struct function *function) {
    bool is_life = function->role == ROLE_INIT || function->role == ROLE_DESTROY ||
                   function->role == ROLE_INITIALISER;
    struct table visited = {0};
    const struct node *step = is_life ? steps_outside(checker, function, &visited) : NULL;
    if (!step) return;
    report_error(checker->unit, head_of(step),
                 "'outside' cannot be used while an instance is set up or destroyed");
    if (node_function(step) != function)
        report_note(checker->unit, span_of(function->token), "it is reached from here");
}

void check_outside(struct checker *checker, const struct node *node) {
    if (node->kind == NODE_OUTSIDE) check_place(checker, node);
    if (!checker->has_outside) return;
    bool is_lost_field = node->kind == NODE_LOCKED && !is_held(node);
    bool is_lost_member = names_private_member(node) && monitor_around(node) && !held_monitor(node);
    if ((!is_lost_field && !is_lost_member) || node_is_unevaluated(node)) return;
    const struct node *name = is_lost_field ? node->parent : node;
    report_error(checker->unit, span_of(name->token),
                 "'%s' is protected, so it cannot be used in 'outside'", name->symbol->name);
    note_step(checker, node);
}
