/* What a monitor as a whole needs. */
#include "lower/effects.h"

static void learn_from_body(struct lowering *lowering, struct monitor_facts *facts,
                            const struct function *function) {
    EACH_NODE (node, function->body) {
        facts->has_guards |= node->kind == NODE_AWAIT && !node_region(node);
        bool is_lent = node->kind == NODE_NAME && node->symbol->monitor && node->symbol->function;
        facts->lends_functions |= is_lent;
        if (is_lent || (node->kind == NODE_MONITOR_CALL && !node->has_receiver))
            table_set_at(lowering->arena, &facts->called_inside, node->symbol->function, node);
    }
}

const struct monitor_facts *monitor_facts(struct lowering *lowering,
                                          const struct monitor *monitor) {
    struct monitor_facts *facts = table_get_at(&lowering->facts, monitor);
    if (facts) return facts;
    facts = NEW(lowering->arena, struct monitor_facts);
    table_set_at(lowering->arena, &lowering->facts, monitor, facts);
    const char *name = monitor->is_type ? "self" : monitor->name;
    EACH (function, monitor->functions) {
        facts->is_name_hidden |= table_get(&function->locals, name) != NULL;
        facts->has_invariants |= function->role == ROLE_INVARIANT;
        facts->needs_set_up |= function->role == ROLE_INVARIANT ||
                               function->role == ROLE_INITIALISER ||
                               (function->role == ROLE_INIT && function->body);
        learn_from_body(lowering, facts, function);
    }
    return facts;
}

static bool mentions_instance(struct lowering *lowering, const struct function *function) {
    EACH_NODE (node, function->body) {
        const struct symbol *symbol = node->symbol;
        if (node->kind == NODE_CONDITION || (node->kind == NODE_AWAIT && !node_region(node))) {
            if (node->kind == NODE_AWAIT || is_wait(node) || starts_with(node->text, "signal"))
                return true;
        } else if (node->kind == NODE_MONITOR_CALL && !node->has_receiver) {
            if (uses_instance(lowering, symbol->function)) return true;
        } else if (node->kind == NODE_NAME &&
                   (symbol->kind == SYMBOL_STATE || symbol == function->monitor->self)) {
            return true;
        }
    }
    return false;
}

bool uses_instance(struct lowering *lowering, const struct function *function) {
    if (!function->monitor->is_type) return false;
    if (function->role == ROLE_ENTRY) return true;
    struct summary *summary = summary_of(lowering, function);
    if (summary->instance_progress == NOT_STARTED) {
        summary->instance_progress = STARTED;
        summary->uses_instance = true;
        summary->uses_instance = mentions_instance(lowering, function);
    }
    return summary->uses_instance;
}
