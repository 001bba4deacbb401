/* monc-never-signalled: an untimed wait on a condition that nothing signals. */
#include "check/checker.h"

static bool is_number(const struct type *type) {
    return type->kind == TYPE_BOOL || type->kind == TYPE_INTEGER || type->kind == TYPE_FLOATING;
}

/* Maps to `operation` every symbol that its condition may come from, through any pointers. */
static void mark_origins(struct checker *checker, struct table *marks, struct node *operation) {
    LIST(struct node *) values = {0};
    PUSH(checker->arena, values, node_child(operation, 0));
    EACH (value, values) {
        for (const struct node *node = value; node;) {
            const struct symbol *symbol = is_number(node->type) ? NULL : node->symbol;
            node = is_number(node->type) ? node_skip(node, value) : next_evaluated(node, value);
            if (!symbol || table_get_at(marks, symbol)) continue;
            table_set_at(checker->arena, marks, symbol, operation);
            const struct nodes *sources = nodes_at(&checker->sources, symbol);
            EACH (source, sources->list) PUSH(checker->arena, values, source);
        }
    }
}

static void check_condition(struct checker *checker, const struct symbol *condition,
                            const struct table *waited, const struct table *signalled) {
    if (type_element(condition->type)->kind != TYPE_CONDITION) return;
    const struct node *wait = table_get_at(waited, condition);
    if (!wait || table_get_at(signalled, condition)) return;
    report_warning(checker->unit, WARNING_NEVER_SIGNALLED, wait->span,
                   "nothing signals '%s', so this wait never ends", condition->name);
    note_declaration(checker, condition);
}

void warn_never_signalled(struct checker *checker) {
    struct table waited = {0}, signalled = {0};
    EACH (node, checker->evaluated) {
        if (node->operation == OPERATION_WAIT) mark_origins(checker, &waited, node);
        if (node_is_signal(node)) mark_origins(checker, &signalled, node);
    }
    EACH (symbol, checker->symbols) {
        if (symbol->kind == SYMBOL_STATE) check_condition(checker, symbol, &waited, &signalled);
    }
}
