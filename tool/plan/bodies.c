/* The shape of each entry and region. */
#include "plan/planner.h"

static bool is_region(const struct node *body) {
    return body->kind == NODE_REGION;
}

static bool is_hidden_inside(const struct node *region) {
    const struct symbol *variable = node_child(region, 0)->symbol;
    const struct symbol *local = table_get(&node_function(region)->locals, variable->name);
    while (local && !span_holds(region->construct->body, local->token)) local = local->namesake;
    return local != NULL;
}

void plan_body(struct planner *planner, struct node *body) {
    struct body_plan *plan = NEW(planner->arena, struct body_plan);
    table_set_at(planner->arena, &planner->plan->bodies, body, plan);
    const struct function *function = node_function(body);
    *plan = (struct body_plan){body, .written = ALL_FIELDS, .depth = 1};
    bool has_guards = planner->has_region_guards;
    if (is_region(body)) {
        plan->depth += function->role == ROLE_ENTRY;
        for (const struct node *outer = body; (outer = node_enclosing_region(outer));)
            plan->depth++;
        plan->has_pointer = node_child(body, 0)->type->shared || is_hidden_inside(body);
    } else {
        has_guards = plan_of_monitor(planner->plan, function->monitor)->has_guards;
        if (function->role == ROLE_ENTRY) find_tail_signals(planner, function);
    }
    if (has_guards && !planner->plan->options.textbook)
        plan->written = fields_written(planner, body);
}

/* Some things must come first in their block; declarations too, under old rules of style. */
static bool keeps_braces(const struct planner *planner, const struct body_plan *plan) {
    const struct node *body = plan->body;
    const struct function *function = node_function(body);
    struct token *brace = is_region(body) ? body->construct->body.first : function->opening_brace;
    if (!token_is(brace, "{") || must_start_block(brace + 1)) return true;

    bool has_when = is_region(body) ? body->construct->when : function->when;
    bool sets_up = !is_region(body) && plan->shape == SHAPE_IN_PLACE &&
                   plan_of_monitor(planner->plan, function->monitor)->needs_set_up;
    bool follows_statement = has_when || sets_up || plan->shape == SHAPE_RESUMABLE;
    const struct node *block = is_region(body) ? LAST(body->children) : body;
    const struct node *first = node_child(block, block == body && has_when);
    if (follows_statement && first && first->kind == NODE_DECLARATIONS) return true;
    return is_region(body) && plan->proxy && hides_capture(block, plan->proxy->piece);
}

static void plan_entry_shape(struct planner *planner, struct body_plan *plan) {
    const struct function *entry = node_function(plan->body);
    bool has_invariants = plan_of_monitor(planner->plan, entry->monitor)->has_invariants;
    if (is_called_inside(planner->plan, entry))
        plan->reason = "it is also called from inside";
    else if (has_invariants && may_unwind(plan->body))
        plan->reason = "invariants are checked when it returns, but not when it is unwound";
    if (plan->reason) plan->shape = SHAPE_SPLIT;
}

void plan_shape(struct planner *planner, struct node *body) {
    struct body_plan *plan = table_get_at(&planner->plan->bodies, body);
    if (!plan) return;
    if (plan->proxy) {
        plan->shape = SHAPE_RESUMABLE;
        plan->reason = "another thread may finish it";
    } else if (!is_region(body)) {
        plan_entry_shape(planner, plan);
    }
    plan->keeps_braces = keeps_braces(planner, plan);
}
