/* monc-no-effect: text that looks as if it runs, and never does. */
#include "check/checker.h"

static bool is_named_elsewhere(const struct function *function) {
    struct span all = function->monitor->span;
    for (const struct token *word = all.first; word < all.end; word++)
        if (word->symbol == function->symbol && word != function->token) return true;
    return false;
}

static void check_init(struct checker *checker, const struct function *function) {
    if (function->role != ROLE_INTERNAL || !token_is(function->token, "init")) return;
    if (is_named_elsewhere(function)) return;
    report_warning(checker->unit, WARNING_NO_EFFECT, span_of(function->token),
                   "nothing calls this function; to set up the state, write 'init { ... }' with no "
                   "result type");
}

static void check_branch(struct checker *checker, const struct node *branch) {
    if (branch->kind != NODE_NAME || branch->symbol->kind != SYMBOL_FUNCTION) return;
    report_warning(checker->unit, WARNING_NO_EFFECT, branch->span,
                   "this branch names '%s' but does not call it", branch->symbol->name);
    suggest(checker->unit->diagnostics, arena_format(checker->arena, "%s()", branch->symbol->name));
}

void warn_no_effect(struct checker *checker) {
    EACH (function, checker->unit->functions) check_init(checker, function);
    EACH (node, checker->evaluated) {
        if (node->kind == NODE_PARFOR) check_branch(checker, LAST(node->children));
        if (node->kind != NODE_PARBEGIN) continue;
        EACH (branch, node->children) check_branch(checker, branch);
    }
}
