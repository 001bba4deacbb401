/* The order of planning, and looking decisions up. */
#include "plan/planner.h"

#include <assert.h>

static const void *decision(const struct table *table, const void *subject) {
    const void *found = table_get_at(table, subject);
    assert(found);
    return found;
}

const struct monitor_plan *plan_of_monitor(const struct plan *plan, const struct monitor *monitor) {
    return decision(&plan->monitors, monitor);
}

const struct member_plan *plan_of_member(const struct plan *plan, const struct symbol *member) {
    return decision(&plan->members, member);
}

const struct function_plan *plan_of_function(const struct plan *plan,
                                             const struct function *function) {
    return decision(&plan->function_plans, function);
}

const struct body_plan *plan_of_body(const struct plan *plan, const struct node *body) {
    return decision(&plan->bodies, body);
}

const struct guard_plan *plan_of_guard(const struct plan *plan, const struct node *await) {
    return decision(&plan->guards, await);
}

const struct branch_plan *plan_of_branch(const struct plan *plan, const struct node *branch) {
    return table_get_at(&plan->branches, branch);
}

bool is_tail_signal(const struct plan *plan, const struct node *node) {
    return node_is_signal(node) && table_get_at(&plan->tail_signals, node);
}

bool is_lifted(const struct plan *plan, const struct symbol *symbol) {
    return table_get_at(&plan->lifted, symbol) != NULL;
}

bool is_resident(const struct plan *plan, const struct symbol *local) {
    return table_get_at(&plan->resident, local) != NULL;
}

const struct proxy *proxy_of(const struct plan *plan, const struct function *function) {
    const struct body_plan *body =
        function->body ? table_get_at(&plan->bodies, function->body) : NULL;
    return body ? body->proxy : NULL;
}

bool uses_instance(const struct plan *plan, const struct function *function) {
    return table_get_at(&plan->instance_users, function) != NULL;
}

bool is_called_inside(const struct plan *plan, const struct function *function) {
    return table_get_at(&plan_of_monitor(plan, function->monitor)->called_inside, function) != NULL;
}

struct summary *summary_of(struct planner *planner, const struct function *function) {
    struct summary *summary = table_get_at(&planner->summaries, function);
    if (summary) return summary;
    summary = NEW(planner->arena, struct summary);
    table_set_at(planner->arena, &planner->summaries, function, summary);
    return summary;
}

void add_fitting(struct planner *planner, enum fitting_kind kind, struct span span,
                 struct symbol *symbol) {
    struct fitting *fitting = NEW(planner->arena, struct fitting);
    *fitting = (struct fitting){kind, span, symbol};
    PUSH(planner->arena, planner->plan->fittings, fitting);
}

static bool is_parallel(const struct node *node) {
    return node->kind == NODE_PARBEGIN || node->kind == NODE_PARFOR;
}

/* Pieces need to know how regions reach their objects and which statics have gone to file scope;
 * the shape of a body depends on its guards. */
static void plan_statements(struct planner *planner, const struct function *function) {
    struct node *body = function->body;
    bool is_entry = body && function->role == ROLE_ENTRY;
    if (is_entry) plan_body(planner, body);
    EACH_NODE (node, body) {
        if (node->kind == NODE_REGION) plan_body(planner, node);
        if (is_parallel(node)) lift_statics(planner, node);
    }
    EACH_NODE (node, body) {
        if (node->kind == NODE_AWAIT) plan_guard(planner, node);
        if (is_parallel(node)) plan_branches(planner, node);
    }
}

static void for_each_body(struct planner *planner, void (*visit)(struct planner *, struct node *)) {
    EACH (each, planner->plan->functions) {
        struct node *body = each->function->body;
        if (body && each->function->monitor) visit(planner, body);
        EACH_NODE (node, body) {
            if (node->kind == NODE_REGION) visit(planner, node);
        }
    }
}

struct plan *plan_unit(struct unit *unit, struct options options) {
    assert(!unit->diagnostics->error_count);
    EACH (function, unit->functions) assert(!function->is_broken);
    struct plan *plan = NEW(unit->arena, struct plan);
    *plan = (struct plan){unit->arena, unit, .options = options};
    struct planner planner = {unit, unit->arena, .plan = plan};
    survey_definitions(&planner);
    read_promises(&planner);
    EACH (directive, unit->directives) plan->packs |= is_pack_pragma(directive);

    EACH (monitor, unit->monitors) {
        plan_monitor(&planner, monitor);
        plan_members(&planner, monitor);
        EACH (function, monitor->functions) plan_function(&planner, function);
    }
    EACH (construct, unit->constructs) {
        if (construct->declaration) plan_shared(&planner, construct);
        if (!construct->node) continue;
        plan_function(&planner, node_function(construct->node));
        planner.has_region_guards |=
            construct->kind == CONSTRUCT_AWAIT && node_region(construct->node);
    }
    plan_void_main(&planner);
    EACH (global, unit->globals) plan_initialisers(&planner, global);
    EACH (function, unit->functions) plan_initialisers(&planner, function->body);
    EACH (each, plan->functions) plan_statements(&planner, each->function);
    if (unit->diagnostics->error_count) return plan;
    for_each_body(&planner, try_proxy);
    settle_proxies(&planner);
    for_each_body(&planner, plan_shape);
    plan_text(&planner);
    return plan;
}
