/* M4, R2: an object that holds a lock or a queue is never copied. */
#include "check/checker.h"

static const struct type *uncopyable_in(struct checker *checker, const struct type *type);

/* Looks only at the data, which is all that a region sees of a shared object. */
static const struct type *uncopyable_in_fields(struct checker *checker, const struct type *type) {
    static const struct type none;
    if (type->kind != TYPE_RECORD || !type->tag) return NULL;
    const struct type *found = table_get_at(&checker->uncopyable, type->tag);
    if (!found) {
        EACH (field, type->tag->fields) {
            if (!found) found = uncopyable_in(checker, field->type);
        }
        table_set_at(checker->arena, &checker->uncopyable, type->tag, found ? found : &none);
    }
    return found == &none ? NULL : found;
}

static const struct type *uncopyable_in(struct checker *checker, const struct type *type) {
    type = type_element(type);
    if (type->shared || type->monitor || type->kind == TYPE_CONDITION) return type;
    return uncopyable_in_fields(checker, type);
}

static const char *reason(struct checker *checker, const struct type *whole,
                          const struct type *part) {
    const char *verb = whole == part ? "is" : "contains";
    if (part->monitor)
        return arena_format(checker->arena, "it %s an instance of monitor '%s'", verb,
                            part->monitor->name);
    if (part->shared)
        return arena_format(checker->arena, "it %s a shared '%s' with a lock of its own", verb,
                            part->shared->name);
    return arena_format(checker->arena, "it %s a condition", verb);
}

static bool is_zero(const struct node *list) {
    EACH_NODE (node, list) {
        if (node->kind != NODE_LIST && !is_literal(node, "0")) return false;
    }
    return true;
}

static void check_initialiser(struct checker *checker, const struct node *list) {
    if (is_zero(list)) return;
    report_error(checker->unit, list->span,
                 "the state of monitor '%s' is private: set it with member initialisers or 'init'",
                 list->type->monitor->name);
}

/* Conditions, and shared objects outside their regions, have messages of their own. */
static const struct type *uncopyable_part(struct checker *checker, const struct node *lvalue) {
    const struct type *type = lvalue->type;
    if (type->kind == TYPE_ARRAY || type->kind == TYPE_CONDITION) return NULL;
    if (!type->shared || lvalue->kind == NODE_COMPOUND_LITERAL) return uncopyable_in(checker, type);
    return lvalue->kind == NODE_LOCKED ? uncopyable_in_fields(checker, type) : NULL;
}

void check_copy(struct checker *checker, const struct node *node) {
    if (node->kind == NODE_LIST && node->type->monitor) check_initialiser(checker, node);
    const struct type *part = is_lvalue(node) ? uncopyable_part(checker, node) : NULL;
    if (!part || node_is_statement(node)) return;
    /* What is left of an expression that libclang has refused. */
    if (node->parent->kind == NODE_UNKNOWN) return;
    enum use use = use_of(node);
    if ((use != USE_VALUE && use != USE_WRITE) || node_is_unevaluated(node)) return;
    if (use == USE_VALUE && node->parent->kind == NODE_ASSIGN &&
        uncopyable_part(checker, node_child(node->parent, 0)))
        return;
    report_error(checker->unit, node->span, "'%s' cannot be %s: %s", text_of(checker, node),
                 use == USE_WRITE ? "assigned to" : "copied", reason(checker, node->type, part));
}

void check_passing_by_value(struct checker *checker, const struct symbol *symbol) {
    bool is_function = symbol->kind == SYMBOL_FUNCTION && symbol->type->kind == TYPE_FUNCTION;
    if (!symbol->token || (!is_function && symbol->kind != SYMBOL_PARAMETER)) return;
    const struct type *type = is_function ? symbol->type->target : symbol->type;
    if (type->kind == TYPE_ARRAY && !type->shared) return;
    const struct type *part = uncopyable_in(checker, type);
    if (!part && !type->is_semaphore) return;
    report_error(checker->unit, span_of(symbol->token),
                 "%s '%s' would be a copy, but %s; use a pointer",
                 is_function ? "the result of" : "parameter", symbol->name,
                 part ? reason(checker, type, part) : "it is a semaphore");
}
