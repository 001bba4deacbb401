#include "front/declarators.h"

#include "front/syntax.h"

static void add_declaration(struct unit *unit, struct function *function, struct span span) {
    struct declaration *declaration = parse_declaration(unit->arena, span);
    EACH (declarator, declaration->declarators) {
        if (!declarator->name || declarator->name->is_system_macro) continue;
        declarator->symbol = declarator->name->symbol;
        table_set_at(unit->arena, &function->declarators, declarator->name, declarator);
    }
}

static void add_parameters(struct unit *unit, struct function *function, struct token *list) {
    for (struct span rest = span_inside(list); !span_is_empty(rest);) {
        struct span parameter = {rest.first, span_find(rest, ",")};
        add_declaration(unit, function, parameter);
        rest.first = parameter.end + 1;
    }
}

static void add_head(struct unit *unit, struct function *function) {
    struct span head = function->head;
    struct token *list = function->parameter_list;
    if (!function->monitor) {
        head.first = declaration_start(function->span.first);
        head.end = span_find((struct span){head.first, function->body->span.first}, ";");
        list = function->token + 1 + token_is(function->token + 1, ")");
    }
    if (head.first) add_declaration(unit, function, head);
    if (list && token_is(list, "(")) add_parameters(unit, function, list);
}

static void add_function(struct unit *unit, struct function *function) {
    if (!function || !function->body || function->declarators.count) return;
    add_head(unit, function);
    EACH_NODE (node, function->body) {
        if (node->kind != NODE_DECLARATIONS || span_is_empty(node->span)) continue;
        struct span span = node->span;
        span.end -= token_is(span.end - 1, ";");
        add_declaration(unit, function, span);
    }
}

void find_declarators(struct unit *unit) {
    EACH (monitor, unit->monitors) {
        EACH (function, monitor->functions) add_function(unit, function);
    }
    EACH (construct, unit->constructs) {
        if (construct->node) add_function(unit, node_function(construct->node));
    }
}
