#include "model/construct.h"

#include <string.h>

static const char *const discipline_names[] = {"hoare", "no_barging", "mesa"};

const char *discipline_name(enum discipline discipline) {
    return discipline_names[discipline];
}

bool discipline_from_name(const char *name, enum discipline *discipline) {
    for (size_t i = 0; i < COUNT_OF(discipline_names); i++) {
        if (strcmp(name, discipline_names[i]) != 0) continue;
        *discipline = (enum discipline)i;
        return true;
    }
    return false;
}

struct monitor *monitor_identity(struct monitor *monitor) {
    while (monitor->earlier) monitor = monitor->earlier;
    return monitor;
}

struct symbol *find_local(const struct function *function, const char *name,
                          const struct token *token) {
    struct symbol *local = table_get(&function->locals, name);
    while (local && !span_holds(local->scope, token)) local = local->namesake;
    return local;
}

bool writes_parameters(const struct function *function) {
    const struct token *list = function->parameter_list;
    return list && list->match > list + 1 + token_is(list + 1, "void");
}

bool is_public_function(const struct function *function) {
    if (function->role == ROLE_ENTRY) return true;
    return (function->role == ROLE_INIT || function->role == ROLE_DESTROY) &&
           function->monitor->is_type;
}

struct type *result_type(const struct function *function) {
    return function->symbol->type->target;
}

bool returns_value(const struct function *function) {
    return result_type(function)->kind != TYPE_VOID;
}

size_t count_declarators(const struct member *member, enum symbol_kind kind) {
    size_t count = 0;
    if (member->kind != MEMBER_STATE && member->kind != MEMBER_CONDITION) return 0;
    EACH (declarator, member->declaration->declarators)
        count += (declarator->symbol ? declarator->symbol->kind : SYMBOL_STATE) == kind;
    return count;
}

bool is_only_state(const struct member *member) {
    return count_declarators(member, SYMBOL_STATE) && !count_declarators(member, SYMBOL_CONSTANT);
}

struct declarator *first_field_value(const struct construct *shared) {
    EACH (field, shared->fields) {
        EACH (declarator, field->declarators) {
            if (declarator->initialiser.first) return declarator;
        }
    }
    return NULL;
}

bool has_specifier(const struct declaration *declaration, const char *words) {
    return span_find(declaration->specifiers, words) < declaration->specifiers.end;
}

bool is_zero_list(struct span initialiser) {
    if (!token_is(initialiser.first, "{")) return false;
    const struct token *rest = initialiser.first + 1;
    if (token_is(rest, "0") && !rest->expansion) rest += 1 + token_is(rest + 1, ",");
    return rest == initialiser.first->match;
}

struct span tag_definition(const struct declaration *declaration) {
    if (!declaration->tag_body) return (struct span){0};
    return span_with_attributes((struct span){
        span_find(declaration->specifiers, "struct union enum"), declaration->tag_body->match + 1});
}
