/* What a monitor as a whole needs. */
#include "plan/planner.h"

/* As a pointer, or as the argument of an attribute such as cleanup. */
static bool lends_function(const struct token *word) {
    const struct symbol *symbol = word->symbol;
    bool is_member_function = symbol && symbol->monitor && symbol->function;
    return is_member_function && word != symbol->token && !token_is(word + 1, "(");
}

static void learn_from_body(struct planner *planner, struct monitor_plan *plan,
                            const struct function *function) {
    EACH_NODE (node, function->body) {
        plan->has_guards |= node->kind == NODE_AWAIT && !node_region(node);
        plan->counts_absent |=
            node->kind == NODE_OUTSIDE && !node_region(node) && function->monitor->is_type;
        bool is_lent = node->kind == NODE_NAME && node->symbol->monitor && node->symbol->function;
        plan->lends_functions |= is_lent;
        if (is_lent || (node->kind == NODE_MONITOR_CALL && !node->has_receiver))
            table_set_at(planner->arena, &plan->called_inside, node->symbol->function, node);
    }
    for (struct token *word = function->span.first; word < function->span.end; word++)
        plan->lends_functions |= lends_function(word);
}

static bool needs_instance(struct planner *planner, const struct function *function);

static bool node_needs_instance(struct planner *planner, const struct node *node) {
    if (node->kind == NODE_AWAIT || node->kind == NODE_OUTSIDE) return !node_region(node);
    if (node->kind == NODE_MONITOR_CALL)
        return !node->has_receiver && needs_instance(planner, node->symbol->function);
    return node_is_wait(node) || node_is_signal(node);
}

static bool names_instance(const struct function *function) {
    const struct monitor *monitor = function->monitor;
    for (struct token *word = function->span.first; word < function->span.end; word++) {
        const struct symbol *symbol = word->symbol;
        if (!symbol || symbol->monitor != monitor) continue;
        if (symbol->kind == SYMBOL_STATE || symbol == monitor->self) return true;
    }
    return false;
}

/* A function that calls itself is taken to need it. */
static bool needs_instance(struct planner *planner, const struct function *function) {
    struct summary *summary = summary_of(planner, function);
    if (summary->instance_progress == STARTED) return true;
    if (summary->instance_progress == NOT_STARTED) {
        summary->instance_progress = STARTED;
        bool needs = function->role == ROLE_ENTRY || names_instance(function);
        EACH_NODE (node, function->body) needs |= node_needs_instance(planner, node);
        if (needs) table_set_at(planner->arena, &planner->plan->instance_users, function, function);
        summary->instance_progress = DONE;
    }
    return uses_instance(planner->plan, function);
}

static void check_member_name(struct planner *planner, const struct node *name) {
    const struct symbol *member = name->symbol;
    if (!token_is(name->token, member->name) && member != member->monitor->self)
        report_error(planner->unit, name->span,
                     "a system header's macro names member '%s'; pass it as an argument instead",
                     member->name);
}

static void check_lent_function(struct planner *planner, struct token *word) {
    const struct symbol *member = word->symbol;
    if (uses_instance(planner->plan, member->function))
        report_error(
            planner->unit, span_of(word),
            "'%s' works on one instance of '%s', so it can only be called, not used as a pointer",
            member->name, member->monitor->name);
}

static void check_function(struct planner *planner, const struct function *function) {
    EACH_NODE (node, function->body) {
        if (node->kind == NODE_NAME && node->symbol->monitor) check_member_name(planner, node);
    }
    for (struct token *word = function->span.first; word < function->span.end; word++)
        if (lends_function(word)) check_lent_function(planner, word);
}

void plan_monitor(struct planner *planner, const struct monitor *monitor) {
    struct monitor_plan *plan = NEW(planner->arena, struct monitor_plan);
    table_set_at(planner->arena, &planner->plan->monitors, monitor, plan);
    const char *name = monitor->is_type ? "self" : monitor->name;
    EACH (function, monitor->functions) {
        plan->is_name_hidden |= table_get(&function->locals, name) != NULL;
        plan->has_entries |= function->role == ROLE_ENTRY;
        plan->has_invariants |= function->role == ROLE_INVARIANT;
        plan->has_initialisers |= function->role == ROLE_INITIALISER;
        learn_from_body(planner, plan, function);
        if (monitor->is_type) needs_instance(planner, function);
    }
    const struct symbol *earlier = table_get(&planner->unit->file_scope, monitor->name);
    plan->is_declared = earlier && earlier->kind == SYMBOL_TYPEDEF && earlier->token &&
                        earlier->token < monitor->span.first;
    plan->surroundings = survey_surroundings(planner, monitor->span);
    bool has_init_block = monitor->init && monitor->init->body;
    plan->needs_set_up = plan->has_invariants || plan->has_initialisers || has_init_block;
    plan_monitor_agreement(planner, monitor);
    plan->brings_check = plan->has_invariants && monitor->is_type;
    EACH (function, monitor->functions) check_function(planner, function);
}
