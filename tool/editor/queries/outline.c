/* The outline: what the file declares at file scope, with the members of monitors and structs. */
#include "editor/queries/description.h"
#include "editor/queries/names.h"

enum outline_kind {
    OUTLINE_CLASS = 5,
    OUTLINE_METHOD = 6,
    OUTLINE_FIELD = 8,
    OUTLINE_CONSTRUCTOR = 9,
    OUTLINE_ENUMERATION = 10,
    OUTLINE_FUNCTION = 12,
    OUTLINE_VARIABLE = 13,
    OUTLINE_CONSTANT = 14,
    OUTLINE_ENUMERATOR = 22,
    OUTLINE_STRUCT = 23,
    OUTLINE_EVENT = 24
};

static enum outline_kind kind_of(const struct symbol *symbol) {
    if (monitor_named_by(symbol)) return OUTLINE_CLASS;
    if (type_element(symbol->type)->kind == TYPE_CONDITION) return OUTLINE_EVENT;
    switch (symbol->kind) {
    case SYMBOL_FUNCTION: return symbol->monitor ? OUTLINE_METHOD : OUTLINE_FUNCTION;
    case SYMBOL_TAG: return symbol->is_enumeration ? OUTLINE_ENUMERATION : OUTLINE_STRUCT;
    case SYMBOL_TYPEDEF: return OUTLINE_STRUCT;
    case SYMBOL_ENUMERATOR: return OUTLINE_ENUMERATOR;
    case SYMBOL_FIELD:
    case SYMBOL_STATE: return OUTLINE_FIELD;
    case SYMBOL_CONSTANT: return OUTLINE_CONSTANT;
    default: return OUTLINE_VARIABLE;
    }
}

/* Returns the list for its children. */
static json_t *add_item(json_t *items, const struct token *name, enum outline_kind kind,
                        struct span span, const char *detail) {
    struct place whole = name->place;
    struct place first = written_place(span.first), last = written_place(span.end - 1);
    if (first.source == whole.source && first.start < whole.start) whole.start = first.start;
    if (last.source == whole.source && last.end > whole.end) whole.end = last.end;
    json_t *children = json_array();
    json_array_append_new(
        items, json_pack("{s:o, s:o, s:i, s:o, s:o, s:o}", "name", text_value(name->text), "detail",
                         text_value(detail), "kind", kind, "range", range_value(whole),
                         "selectionRange", range_value(name->place), "children", children));
    return children;
}

static json_t *add_symbol(const struct analysis *analysis, json_t *items, struct symbol *symbol,
                          const struct token *name, struct span span) {
    return add_item(items, name, kind_of(symbol), span,
                    describe_symbol(analysis, symbol).declaration);
}

static void add_members(const struct analysis *analysis, json_t *items,
                        const struct monitor *monitor) {
    EACH (member, monitor->members) {
        const struct function *function = member->function;
        if (function && (function->role == ROLE_INIT || function->role == ROLE_DESTROY))
            add_item(items, function->token, OUTLINE_CONSTRUCTOR, member->span, "");
        else if (function && function->symbol)
            add_symbol(analysis, items, function->symbol, function->token, member->span);
        if (function || !member->declaration || member->kind == MEMBER_PROTOTYPE) continue;
        EACH (declarator, member->declaration->declarators) {
            if (declarator->symbol)
                add_symbol(analysis, items, declarator->symbol, declarator->name, declarator->span);
        }
    }
}

/* A struct's fields go under its tag, or else under the first name that is declared with it. */
static void add_declared(const struct analysis *analysis, json_t *items, struct symbol *symbol,
                         struct token *name) {
    const struct symbol *tag =
        symbol->kind == SYMBOL_TAG ? symbol : type_element(symbol->type)->tag;
    bool has_fields = tag && (tag == symbol || (!*tag->name && tag->definition.end == name));
    struct span span = has_fields ? tag->definition : span_of(name);
    if (symbol->function && symbol->function->token == name) span = symbol->function->span;
    json_t *children = add_symbol(analysis, items, symbol, name, span);
    if (!has_fields) return;
    EACH (field, tag->fields) {
        if (*field->name && field->token && field->token->place.source == name->place.source)
            add_symbol(analysis, children, field, field->token, span_of(field->token));
    }
}

static bool is_outlined(const struct symbol *symbol, const struct token *name) {
    if (symbol->owner || symbol->monitor) return false;
    if (symbol->kind == SYMBOL_TAG) return token_is(name + 1, "{") && symbol->definition.first;
    if (symbol->kind == SYMBOL_ENUMERATOR) return symbol->token == name;
    if (symbol->kind == SYMBOL_FIELD || symbol->kind == SYMBOL_PARAMETER) return false;
    return symbol->function ? symbol->function->token == name : symbol->token == name;
}

static void flatten(json_t *flat, const json_t *items, const char *uri, const char *container) {
    for (size_t i = 0; i < json_array_size(items); i++) {
        const json_t *item = json_array_get(items, i);
        json_array_append_new(
            flat, json_pack("{s:O, s:O, s:{s:s, s:O}, s:s*}", "name", value_at(item, "name"),
                            "kind", value_at(item, "kind"), "location", "uri", uri, "range",
                            value_at(item, "range"), "containerName", container));
        flatten(flat, value_at(item, "children"), uri, string_at(item, "name"));
    }
}

json_t *query_outline(struct analysis *analysis, const json_t *parameters) {
    const struct unit *unit = &analysis->unit;
    json_t *items = json_array();
    for (struct token *token = unit->tokens.first; token < unit->tokens.end; token++) {
        if (token->place.source != unit->source) continue;
        const struct monitor *monitor = token->construct ? token->construct->monitor : NULL;
        struct symbol *symbol = symbol_named_by(token);
        if (monitor && token->construct->keyword == token) {
            const char *detail = monitor->is_type ? "monitor type" : "monitor";
            add_members(analysis,
                        add_item(items, monitor->token, OUTLINE_CLASS, monitor->span, detail),
                        monitor);
            token = monitor->span.end - 1;
        } else if (symbol && is_outlined(symbol, token)) {
            add_declared(analysis, items, symbol, token);
        }
    }
    if (editor_supports("documentSymbol.hierarchicalDocumentSymbolSupport")) return items;
    json_t *flat = json_array();
    flatten(flat, items, string_at(parameters, "textDocument.uri"), NULL);
    json_decref(items);
    return flat;
}
