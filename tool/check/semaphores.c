/* P3: a semaphore is an integer to C, so only these checks keep it from being used as one. */
#include "check/checker.h"

static void check_semaphore(struct checker *checker, const struct node *semaphore) {
    enum use use = use_of(semaphore);
    const struct node *user = user_of(semaphore);
    if (!is_read(semaphore) && use != USE_WRITE) return;
    if (use == USE_WRITE && node_is(user, NODE_ASSIGN, "=")) return;
    if (node_is_unevaluated(semaphore)) return;
    const char *text = text_of(checker, semaphore);
    if (use == USE_WRITE && user->kind == NODE_ASSIGN)
        report_error(checker->unit, user->span,
                     "'%s' on semaphore '%s' is not atomic and wakes nobody; use P(%s) or V(%s)",
                     user->text, text, text, text);
    else if (calls_one_of(semaphore->parent, "wait signal down up p v sem_wait sem_post") ||
             token_is(semaphore->span.end, "."))
        report_error(checker->unit, semaphore->parent->span,
                     "the operations on a semaphore are written P(%s) and V(%s)", text, text);
    else
        report_error(checker->unit, semaphore->span,
                     "semaphore '%s' cannot be read or copied; use P, V, try_P or P_for, or pass "
                     "its address",
                     text);
}

static void check_operand(struct checker *checker, const struct node *operation) {
    const struct node *address = argument_of(operation, 0);
    if (!node_is(address, NODE_UNARY, "&")) return;
    const struct node *operand = node_child(address, 0);
    if (operand->type->is_semaphore) return;
    report_error(checker->unit, operand->span, "'%s' has type '%s', not 'semaphore'",
                 text_of(checker, operand), operand->type->spelling);
    if (operand->kind == NODE_NAME) note_declaration(checker, operand->symbol);
}

/* wait(&s) would link with the C library's `wait`, and return at once. */
static void check_other_spelling(struct checker *checker, const struct node *call) {
    if (!calls_one_of(call, "wait signal down up sem_wait sem_post semWait semSignal")) return;
    const struct node *address = argument_of(call, 0);
    bool is_users = !calls_undeclared(call) && !call->symbol->is_in_system_header;
    if (is_users || !node_is(address, NODE_UNARY, "&") ||
        !node_child(address, 0)->type->is_semaphore)
        return;
    const char *text = text_of(checker, node_child(address, 0));
    report_error(checker->unit, call->span,
                 "the operations on a semaphore are written P(%s) and V(%s)", text, text);
}

static bool lacks_header(const struct node *call) {
    if (!calls_one_of(call, "P V try_P P_for")) return false;
    const struct node *operand = argument_of(call, 0);
    return calls_undeclared(call) && operand && operand->type->kind != TYPE_CONDITION;
}

void check_semaphore_use(struct checker *checker, const struct node *node) {
    if (node->type->is_semaphore && is_lvalue(node)) check_semaphore(checker, node);
    if (is_semaphore_operation(node)) check_operand(checker, node);
    check_other_spelling(checker, node);
    if (!lacks_header(node) || checker->has_asked_for_header) return;
    checker->has_asked_for_header = true;
    report_error(checker->unit, span_of(node->token),
                 "'%s' is not declared; semaphores need '#include <monc/semaphore.h>'",
                 node->symbol->name);
}
