#include "model/symbol.h"

#include <string.h>

const struct type *type_element(const struct type *type) {
    while (type->kind == TYPE_ARRAY && !type->shared) type = type->target;
    return type;
}

const struct type *type_find_lock(const struct type *type) {
    type = type_element(type);
    if (type->shared || type->monitor) return type;
    if (type->kind != TYPE_RECORD) return NULL;
    EACH (field, type->tag->fields) {
        const struct type *lock = type_find_lock(field->type);
        if (lock) return lock;
    }
    return NULL;
}

bool type_has_variable_length(const struct type *type) {
    for (; type; type = type->target)
        if (type->kind == TYPE_ARRAY && type->length == LENGTH_VARIABLE) return true;
    return false;
}

bool type_is_flexible_array(const struct type *type) {
    return type->kind == TYPE_ARRAY && type->length == LENGTH_UNKNOWN;
}

struct symbol *type_find_field(const struct type *type, const char *name) {
    if (type->kind != TYPE_RECORD) return NULL;
    EACH (field, type->tag->fields) {
        if (strcmp(field->name, name) == 0) return field;
        struct symbol *inner = *field->name ? NULL : type_find_field(field->type, name);
        if (inner) return inner;
    }
    return NULL;
}

bool is_named_in(struct span span, const struct symbol *symbol) {
    for (const struct token *token = span.first; token < span.end; token++)
        if (token->symbol == symbol && token != symbol->token) return true;
    return false;
}

bool is_variably_modified(const struct type *type) {
    for (; type && type->kind != TYPE_FUNCTION; type = type->target)
        if (type->kind == TYPE_ARRAY && type->length == LENGTH_VARIABLE) return true;
    return false;
}

bool type_has_condition(const struct type *type) {
    type = type_element(type);
    if (type->kind != TYPE_RECORD) return type->kind == TYPE_CONDITION;
    EACH (field, type->tag->fields) {
        if (type_has_condition(field->type)) return true;
    }
    return false;
}
