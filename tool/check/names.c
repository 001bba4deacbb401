/* M6: the C names that a monitor defines must be free. */
#include "check/checker.h"

#include "support/buffer.h"

static bool is_exported(const struct function *function) {
    return function->role == ROLE_ENTRY ||
           (function->monitor->is_type &&
            (function->role == ROLE_INIT || function->role == ROLE_DESTROY));
}

static bool are_alike(const struct type *a, const struct type *b) {
    bool a_points = a->kind == TYPE_POINTER || a->kind == TYPE_ARRAY || a->kind == TYPE_FUNCTION;
    bool b_points = b->kind == TYPE_POINTER || b->kind == TYPE_ARRAY || b->kind == TYPE_FUNCTION;
    if (a_points || b_points) return a_points && b_points;
    return a->kind == b->kind && a->size == b->size;
}

/* Such as --header writes. The C compiler finds the finer differences. */
static bool is_prototype_of(const struct symbol *symbol, const struct function *function) {
    if (symbol->kind != SYMBOL_FUNCTION || !symbol->token) return false;
    if (symbol->function && !symbol->function->monitor) return false;
    const struct type *type = symbol->type;
    size_t first = function->monitor->is_type;
    if (type->parameters.count != first + function->parameters.count) return false;
    for (size_t i = 0; i < function->parameters.count; i++)
        if (!are_alike(type->parameters.items[first + i], function->parameters.items[i]->type))
            return false;
    if (function->role != ROLE_ENTRY) return type->target->kind == TYPE_VOID;
    return !function->symbol || are_alike(type->target, function->symbol->type->target);
}

static struct token *token_of(const struct function *function) {
    return function->token ? function->token : function->monitor->token;
}

static void report_taken(struct checker *checker, const struct function *function, const char *name,
                         const char *by, struct token *where) {
    report_error(checker->unit, span_of(token_of(function)),
                 "'%s' of monitor '%s' is the C function '%s', but that name is taken by %s",
                 function->name, function->monitor->name, name, by);
    if (where) report_note(checker->unit, span_of(where), "the name is taken here");
}

static void check_exported(struct checker *checker, struct table *exported,
                           const struct function *function) {
    struct unit *unit = checker->unit;
    const char *name = arena_format(unit->arena, "%s_%s", function->monitor->name, function->name);
    const struct function *other = table_get(exported, name);
    const struct symbol *symbol = table_get(&unit->file_scope, name);
    const struct macro *macro = table_get(&unit->macros, name);
    if (other) {
        if (monitor_identity(other->monitor) != monitor_identity(function->monitor))
            report_taken(checker, function, name, "another monitor", token_of(other));
        return;
    }
    table_set(unit->arena, exported, name, function);
    if (macro)
        report_taken(checker, function, name, "a macro",
                     macro->defined_by ? &macro->defined_by->words.items[1] : NULL);
    else if (symbol && !is_prototype_of(symbol, function))
        report_taken(checker, function, name, symbol->token ? "a declaration" : "a system header",
                     symbol->token);
}

/* A call of an entry becomes a call of its C function, which a local could hide. */
static void check_local(struct checker *checker, const struct table *exported,
                        const struct symbol *local) {
    const struct function *function = table_get(exported, local->name);
    if (!function || local->kind == SYMBOL_FUNCTION || local->kind == SYMBOL_FIELD ||
        local->kind == SYMBOL_TAG)
        return;
    EACH_NODE (node, local->owner->body) {
        if (node->kind != NODE_MONITOR_CALL || callee_of(node) != function) continue;
        report_error(checker->unit, span_of(local->token),
                     "'%s' hides the C function for entry '%s' of monitor '%s'", local->name,
                     function->name, function->monitor->name);
        report_note(checker->unit, node->span, "that entry is called here");
        return;
    }
}

/* Declaring a function of the runtime is no clash. */
static bool is_defined_by_user(const struct symbol *symbol) {
    if (!symbol->token || symbol->is_extern) return false;
    if (symbol->kind == SYMBOL_FUNCTION) return symbol->function != NULL;
    return symbol->kind != SYMBOL_FIELD && (symbol->kind != SYMBOL_PARAMETER || symbol->owner);
}

static void check_prefix(struct unit *unit, struct token *name) {
    if (!starts_with(name->text, "monc_")) return;
    report_error(unit, span_of(name),
                 "'%s' could clash with generated C, whose names start with 'monc_'", name->text);
}

void check_names(struct checker *checker) {
    if (!checker->unit->constructs.count) return;
    struct table exported = {0};
    EACH (monitor, checker->unit->monitors) {
        EACH (function, monitor->functions) {
            if (is_exported(function)) check_exported(checker, &exported, function);
        }
    }
    EACH (symbol, checker->symbols) {
        if (is_defined_by_user(symbol)) check_prefix(checker->unit, symbol->token);
        if (symbol->owner) check_local(checker, &exported, symbol);
    }
}
