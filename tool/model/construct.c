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
