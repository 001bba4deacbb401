#include "check/check.h"

#include "check/checker.h"

static void check_tree(struct checker *checker, struct node *root) {
    index_tree(checker, root);
    EACH_NODE (node, root) {
        check_member_use(checker, node);
        check_condition_use(checker, node);
        check_copy(checker, node);
        check_shared_use(checker, node);
        check_process(checker, node);
        check_outside(checker, node);
        check_semaphore_use(checker, node);
    }
}

static void check_function(struct checker *checker, const struct function *function) {
    check_entry(checker, function);
    if (!function->body || function->is_broken) return;
    if (function->prologue) check_tree(checker, function->prologue);
    check_tree(checker, function->body);
    check_returns(checker, function);
    check_jumps(checker, function);
    check_life_stays_inside(checker, function);
}

static void find_errors(struct checker *checker) {
    struct unit *unit = checker->unit;
    EACH (construct, unit->constructs) checker->has_outside |= construct->kind == CONSTRUCT_OUTSIDE;
    index_symbols(checker);
    check_names(checker);
    EACH (symbol, checker->symbols) {
        check_condition_declaration(checker, symbol);
        check_passing_by_value(checker, symbol);
        check_opaque_object(checker, symbol);
    }
    EACH (monitor, unit->monitors) check_flexible_arrays(checker, monitor);
    EACH (global, unit->globals) check_tree(checker, global);
    EACH (operand, unit->operands) check_tree(checker, operand);
    EACH (function, unit->functions) check_function(checker, function);
    check_guards(checker);
}

void check_unit(struct unit *unit) {
    struct checker checker = {.unit = unit, .arena = unit->arena};
    find_errors(&checker);
    if (unit->diagnostics->error_count || unit->diagnostics->no_warnings) return;
    warn_if_wait(&checker);
    warn_never_signalled(&checker);
    warn_dead_guard(&checker);
    warn_lock_order(&checker);
    warn_nested_wait(&checker);
    warn_no_effect(&checker);
    warn_escape(&checker);
}
