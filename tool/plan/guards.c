/* Who may evaluate a guard, and how seldom. */
#include "plan/planner.h"

static const struct construct *region_of(const struct node *await) {
    const struct node *region = node_region(await);
    return region ? region->construct : NULL;
}

static bool is_key(const struct node *operand) {
    return operand->converted->kind == TYPE_INTEGER &&
           operand->converted->size <= (long long)sizeof(long long);
}

/* A system macro's body has no tokens to take the two sides from. */
static bool is_written_equality(const struct node *guard) {
    if (!node_is(guard, NODE_BINARY, "==")) return false;
    struct span between = {node_child(guard, 0)->span.end, node_child(guard, 1)->span.first};
    while (!span_is_empty(between) && token_is(between.first, ")")) between.first++;
    return !span_is_empty(between) && token_is(between.first, "==");
}

static void plan_index(struct guard_plan *plan, const struct node *guard,
                       const struct construct *region) {
    for (size_t side = 0; side < 2; side++) {
        const struct node *state = node_child(guard, side);
        const struct node *wanted = node_child(guard, 1 - side);
        struct inputs of_state = inputs_of(state, region);
        struct inputs of_wanted = inputs_of(wanted, region);
        bool is_only_state = of_state.fields && !of_state.has_locals;
        bool is_only_local = !of_wanted.fields && of_wanted.has_locals;
        if (!is_key(state) || !is_only_state || !is_only_local) continue;
        plan->state = state;
        plan->wanted = wanted;
    }
}

/* Only the pointer to what is locked is the same for all its waiters. */
static bool is_same_for_all(const struct piece *piece, const struct construct *region) {
    EACH (slot, piece->slots) {
        const struct capture *capture = slot->capture;
        bool is_own = region ? capture->region == region : capture->kind == CAPTURE_SELF;
        if (!is_own) return false;
    }
    return true;
}

void plan_guard(struct planner *planner, const struct node *await) {
    const struct node *guard = node_child(await, 0);
    const struct construct *region = region_of(await);
    struct guard_plan *plan = NEW(planner->arena, struct guard_plan);
    table_set_at(planner->arena, &planner->plan->guards, await, plan);
    struct refusal refusal = {0};
    plan->piece = plan_piece(planner, guard, await->construct->guard, NULL, &refusal);
    report_refusal(planner, refusal);
    plan->has_busy_time_limit =
        await->operation == OPERATION_AWAIT_FOR && has_side_effects(node_child(await, 1));
    struct trust trust = trust_in_body(planner, region ? region->node : node_function(await)->body);
    trust.is_body = false;
    plan->own_thread = obstacle_in(planner, guard, trust).why;
    if (plan->own_thread) return;

    struct inputs inputs = inputs_of(guard, region);
    plan->is_common = is_same_for_all(plan->piece, region);
    /* The textbook scheme does not record what a body writes. */
    plan->is_tracked = inputs.is_tracked && !planner->plan->options.textbook;
    plan->reads = plan->is_tracked ? inputs.fields : 0;
    if (inputs.is_tracked && is_written_equality(guard)) plan_index(plan, guard, region);
}

const char *describe_guard(struct planner *planner, const struct node *await) {
    const struct guard_plan *plan = plan_of_guard(planner->plan, await);
    if (plan->own_thread)
        return PHRASE(planner, "only the waiting thread can evaluate this guard: %s",
                      plan->own_thread);
    if (planner->plan->options.textbook)
        return "this guard is evaluated by each thread that gives up the lock";
    const char *often = plan->is_common ? "once for all its waiters" : "for each waiter";
    const char *skipping =
        plan->is_tracked
            ? "skipped after a body that wrote nothing that it reads"
            : "never skipped, since it reads more than protected variables and unaliased locals";
    return PHRASE(planner, "this guard is evaluated %s, and %s",
                  plan->state ? "through an index of its waiters" : often, skipping);
}
