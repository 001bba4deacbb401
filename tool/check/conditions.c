/* C1, C7: conditions belong to a monitor, and are used only through their operations. */
#include "check/checker.h"

#include "support/buffer.h"

static const char *arguments_of(const struct operation_traits *traits) {
    if (traits->is_timed) return "a time limit in milliseconds, then an optional rank";
    return traits->is_ranked ? "at most one argument, the rank" : "no arguments";
}

static bool is_truth_value(const struct node *node) {
    if (node->type->kind == TYPE_BOOL || node->kind == NODE_AWAIT) return true;
    if (node->kind == NODE_BINARY) return is_one_of(node->text, "< > <= >= == != && ||");
    return node_is(node, NODE_UNARY, "!") || is_literal(node, "true false");
}

static void check_rank(struct checker *checker, const struct node *rank) {
    struct unit *unit = checker->unit;
    if (is_truth_value(rank)) {
        report_error(unit, rank->span,
                     "this argument is a rank in the queue, not a test; to wait until '%s' holds, "
                     "use 'await'",
                     text_of(checker, rank));
        bool is_timed = rank->parent->operation == OPERATION_WAIT_FOR;
        const char *form = is_timed ? "await_for" : "await";
        report_note(unit, rank->parent->span, "'%s' needs no condition and no signal", form);
        const char *limit = is_timed ? text_of(checker, node_child(rank->parent, 1)) : "";
        suggest(unit->diagnostics,
                arena_format(checker->arena, "%s (%s%s%s)", form, text_of(checker, rank),
                             is_timed ? ", " : "", limit));
    } else if (rank->type->kind != TYPE_INTEGER) {
        report_error(unit, rank->span, "a rank must be an integer, not '%s'", rank->type->spelling);
        if (rank->type->kind == TYPE_FLOATING && rank->parent->operation == OPERATION_WAIT)
            report_note(unit, span_of(rank->parent->token), "for a time limit, use 'wait_for'");
    }
}

static void check_time_limit(struct checker *checker, const struct node *limit) {
    if (is_truth_value(limit))
        report_error(checker->unit, limit->span,
                     "this argument is a time limit, not a test; to wait until '%s' holds, use "
                     "'await_for'",
                     text_of(checker, limit));
    else if (limit->type->kind != TYPE_INTEGER && limit->type->kind != TYPE_FLOATING)
        report_error(checker->unit, limit->span,
                     "a time limit must be a number of milliseconds, not '%s'",
                     limit->type->spelling);
}

static bool is_reported_as_private(const struct node *condition) {
    EACH_NODE (node, condition) {
        if (names_state(node) || (node->kind == NODE_FIELD && node->symbol->monitor)) return true;
    }
    return false;
}

static void check_operation(struct checker *checker, const struct node *node) {
    const struct operation_traits *traits = traits_of(node->operation);
    size_t fewest = traits->is_timed, most = fewest + traits->is_ranked;
    size_t count = node->children.count - 1;
    if (!held_monitor(node)) {
        if (is_reported_as_private(node_child(node, 0))) return;
        report_error(checker->unit, span_of(node->token),
                     "'%s' can be used only in a function of the condition's monitor",
                     traits->name);
    } else if (count < fewest || count > most) {
        report_error(checker->unit, span_of(node->token), "'%s' takes %s", traits->name,
                     arguments_of(traits));
    } else if (count) {
        if (traits->is_timed) check_time_limit(checker, node_child(node, 1));
        if (count == most) check_rank(checker, LAST(node->children));
    }
}

/* wait(c), signal(&c): the operation that a call of an ordinary function was meant to be. */
static const char *operation_meant(const struct node *call) {
    if (calls_one_of(call, "wait cwait waitc Wait P pthread_cond_wait cnd_wait")) return "wait";
    if (calls_one_of(call, "signal csignal signalc Signal notify V pthread_cond_signal cnd_signal"))
        return "signal";
    if (calls_one_of(call, "signal_all broadcast notify_all pthread_cond_broadcast cnd_broadcast"))
        return "signal_all";
    return calls_one_of(call, "wait_for empty waiting min_rank") ? call->symbol->name : NULL;
}

static bool report_call_form(struct checker *checker, const struct node *condition) {
    const struct node *call = condition->parent;
    if (node_is(call, NODE_UNARY, "&")) call = call->parent;
    const char *operation = call ? operation_meant(call) : NULL;
    if (!operation) return false;
    const char *form =
        arena_format(checker->arena, "%s.%s()", text_of(checker, condition), operation);
    report_error(checker->unit, call->span, "an operation on a condition is written '%s'", form);
    suggest(checker->unit->diagnostics, form);
    return true;
}

static void report_uncalled(struct checker *checker, const struct node *field) {
    report_error(checker->unit, span_of(field->token), "'%s' is named but not called",
                 text_of(checker, field));
    suggest(checker->unit->diagnostics, arena_format(checker->arena, "%s()", field->token->text));
}

static void check_condition(struct checker *checker, const struct node *condition) {
    enum use use = use_of(condition);
    if (use == USE_PART) report_uncalled(checker, condition->parent);
    if (!is_read(condition) && use != USE_WRITE && use != USE_ADDRESS) return;
    if (report_call_form(checker, condition) || use == USE_ADDRESS) return;
    const struct node *parent = condition->parent;
    if (use == USE_VALUE && parent->kind == NODE_ASSIGN &&
        node_child(parent, 0)->type->kind == TYPE_CONDITION)
        return;
    report_error(checker->unit, condition->span,
                 "condition '%s' is a queue of threads: it has no value to %s",
                 text_of(checker, condition), use == USE_WRITE ? "set" : "test or copy");
}

/* Java's `wait();`, and `when (GUARD);` as a statement. */
static void check_undeclared_call(struct checker *checker, const struct node *call) {
    const char *operation = operation_meant(call);
    if (operation && call->children.count == 1 && monitor_around(call))
        report_error(checker->unit, call->span,
                     "'%s' needs a condition: declare 'condition c;' and write 'c.%s()'",
                     call->symbol->name, operation);
    if (calls_one_of(call, "when") && (node_region(call) || monitor_around(call))) {
        report_error(checker->unit, span_of(call->token),
                     "'when' stands only before a body; as a statement, write 'await'");
        suggest(checker->unit->diagnostics, "await");
    }
}

/* wait(count > 0) would link with the C library's `wait`, and return at once. */
static void check_wait_for_truth(struct checker *checker, const struct node *call) {
    if (!calls_one_of(call, "wait") || call->children.count != 2) return;
    const struct node *test = node_child(call, 1);
    bool is_users = !calls_undeclared(call) && !call->symbol->is_in_system_header;
    bool is_test =
        is_truth_value(test) || (test->type->kind == TYPE_INTEGER && test->kind != NODE_CONSTANT);
    if (is_users || !is_test || test->type->is_semaphore ||
        (!node_region(call) && !held_monitor(call)))
        return;
    report_error(checker->unit, span_of(call->token),
                 "this is the C library's 'wait', for child processes; to wait until '%s' holds, "
                 "use 'await'",
                 text_of(checker, test));
    suggest(checker->unit->diagnostics, "await");
}

void check_condition_use(struct checker *checker, const struct node *node) {
    if (calls_undeclared(node)) check_undeclared_call(checker, node);
    check_wait_for_truth(checker, node);
    if (node->kind == NODE_CONDITION) check_operation(checker, node);
    if (node->kind == NODE_AWAIT && node->children.count > 1)
        check_time_limit(checker, node_child(node, 1));
    if (node->type->kind == TYPE_CONDITION && is_lvalue(node)) check_condition(checker, node);
}

static bool points_to_condition(const struct type *type) {
    while (type->kind == TYPE_POINTER || type->kind == TYPE_ARRAY) type = type->target;
    return type->kind == TYPE_CONDITION;
}

void check_condition_declaration(struct checker *checker, const struct symbol *symbol) {
    if (!symbol->token) return;
    /* The front end refuses the word there, but typeof and a monitor's struct get past it. */
    bool is_in_monitor = symbol->owner && symbol->owner->monitor;
    bool is_condition = type_element(symbol->type)->kind == TYPE_CONDITION;
    if (symbol->kind == SYMBOL_VARIABLE && is_condition && !is_in_monitor)
        report_error(checker->unit, span_of(symbol->token),
                     "a condition can be declared only in a monitor");
    if (symbol->kind == SYMBOL_VARIABLE && is_condition && symbol->declaration &&
        symbol->declaration->initialiser)
        report_error(checker->unit, symbol->declaration->initialiser->span,
                     "a condition has no value to set: it is only a queue, and starts empty");
    if (symbol->kind == SYMBOL_VARIABLE && is_condition && is_in_monitor && !symbol->is_automatic &&
        symbol->owner->monitor->is_type)
        report_error(
            checker->unit, span_of(symbol->token),
            "a condition in a monitor type cannot be 'static': each instance needs its own");
    const struct function *owner = symbol->owner;
    bool is_called_from_outside = owner && owner->monitor && owner->role != ROLE_INTERNAL;
    bool is_pointer = symbol->type->kind != TYPE_CONDITION && points_to_condition(symbol->type);
    if (symbol->kind == SYMBOL_PARAMETER && is_called_from_outside && is_pointer)
        report_error(checker->unit, span_of(symbol->token),
                     "'%s' cannot take a condition from its caller; only an internal function can",
                     owner->name);
}
