/* M1, M2, M8, M9: what may be done with a monitor's members, and from where. */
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

static void report_private(struct checker *checker, const struct node *node,
                           const struct symbol *member) {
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

static bool is_self(const struct node *receiver, const struct monitor *monitor) {
    return node_is(receiver, NODE_UNARY, "*") && node_child(receiver, 0)->symbol == monitor->self;
}

static void check_call(struct checker *checker, const struct node *call) {
    if (!call->has_receiver) return;
    if (is_private(call->symbol)) report_private(checker, call, call->symbol);
    if (is_life_cycle(callee_of(call)) && is_self(node_child(call, 0), call->symbol->monitor))
        report_error(checker->unit, span_of(call->token),
                     "an instance cannot call its own '%s', which has to enter it",
                     call->symbol->name);
}

static void check_state_in_head(struct checker *checker, const struct node *name) {
    const struct function *function = node_function(name);
    if (!function || function->role == ROLE_INTERNAL || node_is_unevaluated(name)) return;
    if (!node_is_within(name, function->prologue)) return;
    report_error(checker->unit, name->span,
                 "a parameter of '%s' cannot use '%s': it is evaluated before entering the monitor",
                 function->name, name->symbol->name);
}

/* An internal function may serve as a callback. */
static void check_name(struct checker *checker, const struct node *name) {
    const struct symbol *member = name->symbol;
    if (member->kind == SYMBOL_STATE) check_state_in_head(checker, name);
    if (function_of(member) && token_is(name->token, member->name) &&
        (!is_private(member) || node_is_statement(name)))
        report_uncalled(checker, name);
}

/* C would take `put(1)` outside the monitor for a function that the linker may find. */
static void check_undeclared_call(struct checker *checker, const struct node *call) {
    const struct symbol *member = table_get(&checker->member_functions, call->symbol->name);
    const struct function *caller = node_function(call);
    /* In a gap, libclang may have skipped a nested function of this name. */
    if (!member || (caller && caller->has_gaps)) return;
    const struct monitor *monitor = member->monitor;
    if (is_private(member)) {
        report_private(checker, call, member);
        return;
    }
    report_error(checker->unit, span_of(call->token),
                 "'%s' is an entry of monitor '%s'; call it as '%s.%s(...)'", member->name,
                 monitor->name, monitor->is_type ? "INSTANCE" : monitor->name, member->name);
    note_declaration(checker, member);
}

void check_member_use(struct checker *checker, const struct node *node) {
    if (calls_undeclared(node)) check_undeclared_call(checker, node);
    if (!node->symbol || !node->symbol->monitor) return;
    if (node->kind == NODE_MONITOR_CALL) check_call(checker, node);
    if (node->kind == NODE_NAME) check_name(checker, node);
    if (node->kind != NODE_FIELD) return;
    if (is_private(node->symbol))
        report_private(checker, node, node->symbol);
    else
        report_uncalled(checker, node);
}

void check_entry(struct checker *checker, const struct function *function) {
    if (function->role != ROLE_ENTRY && function->role != ROLE_INIT) return;
    const struct token *list = function->parameter_list;
    if (list && list->match && token_is(list->match - 1, "..."))
        report_error(checker->unit, span_of(list->match - 1),
                     "'%s' cannot be variadic, as it enters a monitor; take an array or a va_list",
                     function->name);
}

static void check_return(struct checker *checker, const struct function *function,
                         const struct node *statement) {
    const struct node *value = node_child(statement, 0);
    const struct type *result = function->symbol ? function->symbol->type->target : NULL;
    bool has_result = result && result->kind != TYPE_VOID;
    if (!value || has_result || value->type->kind == TYPE_VOID) return;
    report_error(checker->unit, value->span, "'%s' has no result, so this value would be lost",
                 function->name);
    if (is_life_cycle(function))
        report_note(checker->unit, span_of(function->token),
                    "keep the outcome in the state, and let an entry return it");
}

void check_returns(struct checker *checker, const struct function *function) {
    if (!is_life_cycle(function) && function->role != ROLE_ENTRY) return;
    EACH_NODE (node, function->body) {
        if (node->kind == NODE_RETURN) check_return(checker, function, node);
    }
}

static void check_flexible_array(struct checker *checker, const struct symbol *array,
                                 const struct symbol *next) {
    if (!array || !type_is_flexible_array(array->type)) return;
    if (!array->monitor->is_type) {
        report_error(checker->unit, span_of(array->token),
                     "'%s' needs a length: only a monitor type can end in a flexible array",
                     array->name);
    } else if (next) {
        report_error(checker->unit, span_of(array->token),
                     "flexible array '%s' must be the last of the state and conditions of '%s'",
                     array->name, array->monitor->name);
        report_note(checker->unit, span_of(next->token), "'%s' comes after it", next->name);
    }
}

void check_flexible_arrays(struct checker *checker, const struct monitor *monitor) {
    const struct symbol *previous = NULL;
    EACH (member, monitor->members) {
        if (member->kind != MEMBER_STATE && member->kind != MEMBER_CONDITION) continue;
        EACH (declarator, member->declaration->declarators) {
            if (!declarator->symbol || declarator->symbol->kind != SYMBOL_STATE) continue;
            check_flexible_array(checker, previous, declarator->symbol);
            previous = declarator->symbol;
        }
    }
    check_flexible_array(checker, previous, NULL);
}

void check_opaque_object(struct checker *checker, const struct symbol *symbol) {
    const struct monitor *monitor = type_element(symbol->type)->monitor;
    bool is_object = symbol->kind == SYMBOL_VARIABLE || symbol->kind == SYMBOL_FIELD ||
                     symbol->kind == SYMBOL_STATE;
    if (!monitor || !monitor->is_type || !monitor->is_extern || !is_object || symbol->is_extern)
        return;
    report_error(checker->unit, span_of(symbol->token),
                 "'%s' is opaque here, so its size is unknown; declare '%s' as a pointer",
                 monitor->name, symbol->name);
    report_note(checker->unit, span_of(monitor->token), "'%s' is declared here", monitor->name);
}
