/* M1, M2: what may be done with a monitor's members, and from where. */
#include "check/checker.h"

static const struct function *function_of(const struct symbol *member) {
    return member->kind == SYMBOL_FUNCTION ? member->function : NULL;
}

static bool is_private(const struct symbol *member) {
    const struct function *function = function_of(member);
    return !function || function->role == ROLE_INTERNAL;
}

static bool is_life_cycle(const struct function *function) {
    return function && (function->role == ROLE_INIT || function->role == ROLE_DESTROY);
}

static void report_private(struct checker *checker, const struct node *node) {
    const struct symbol *member = node->symbol;
    if (monitor_around(node) == member->monitor)
        report_error(checker->unit, span_of(node->token),
                     "'%s' is private to each instance of '%s'; another instance can be reached "
                     "only through its entries",
                     member->name, member->monitor->name);
    else
        report_error(checker->unit, span_of(node->token),
                     "'%s' is private to monitor '%s'; only entries can be used from outside",
                     member->name, member->monitor->name);
    if (!function_of(member) || !member->token) {
        note_declaration(checker, member);
        return;
    }
    report_note(checker->unit, span_of(member->token),
                "write 'entry' before this function to let others call it");
}

static void report_uncalled(struct checker *checker, const struct node *node) {
    const struct symbol *member = node->symbol;
    report_error(checker->unit, span_of(node->token),
                 "'%s' of monitor '%s' is named but not called", member->name,
                 member->monitor->name);
    if (node_is_statement(node))
        suggest(checker->unit->diagnostics, arena_format(checker->arena, "%s()", member->name));
    else if (!is_private(member))
        report_note(checker->unit, span_of(node->token),
                    "for a function pointer, use the C function '%s_%s'", member->monitor->name,
                    member->name);
}

static void check_call(struct checker *checker, const struct node *call) {
    if (call->has_receiver && is_private(call->symbol)) report_private(checker, call);
    if (!call->has_receiver && is_life_cycle(callee_of(call)))
        report_error(checker->unit, span_of(call->token),
                     "an instance cannot call its own '%s', which has to enter it",
                     call->symbol->name);
}

static void check_name(struct checker *checker, const struct node *name) {
    const struct symbol *member = name->symbol;
    enum use use = use_of(name);
    if (member->kind == SYMBOL_CONSTANT && use == USE_ADDRESS) {
        report_error(checker->unit, name->span,
                     "'%s' is a compile-time constant and has no address", member->name);
        note_declaration(checker, member);
    }
    /* An internal function can be a callback. Lowering refuses one that needs `self`. */
    if (function_of(member) && token_is(name->token, member->name) &&
        (!is_private(member) || node_is_statement(name)))
        report_uncalled(checker, name);
}

void check_member_use(struct checker *checker, const struct node *node) {
    if (!node->symbol || !node->symbol->monitor) return;
    if (node->kind == NODE_MONITOR_CALL) check_call(checker, node);
    if (node->kind == NODE_NAME) check_name(checker, node);
    if (node->kind == NODE_FIELD)
        (is_private(node->symbol) ? report_private : report_uncalled)(checker, node);
}

void check_entry(struct checker *checker, const struct function *function) {
    if (function->role != ROLE_ENTRY && function->role != ROLE_INIT) return;
    const struct token *list = function->parameter_list;
    if (list && list->match && token_is(list->match - 1, "..."))
        report_error(checker->unit, span_of(list->match - 1),
                     "'%s' cannot be variadic, as it enters a monitor; take an array or a va_list",
                     function->name);
}
