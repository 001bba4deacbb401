/* Semantic tokens. Protected state has a modifier of its own. */
#include "editor/queries/description.h"
#include "editor/queries/names.h"

#include <stdlib.h>

#define COLOURS(X)                                                                                 \
    X(COLOUR_KEYWORD, "keyword")                                                                   \
    X(COLOUR_CLASS, "class")                                                                       \
    X(COLOUR_TYPE, "type")                                                                         \
    X(COLOUR_FUNCTION, "function")                                                                 \
    X(COLOUR_METHOD, "method")                                                                     \
    X(COLOUR_VARIABLE, "variable")                                                                 \
    X(COLOUR_PARAMETER, "parameter")                                                               \
    X(COLOUR_PROPERTY, "property")                                                                 \
    X(COLOUR_EVENT, "event")                                                                       \
    X(COLOUR_ENUMERATOR, "enumMember")                                                             \
    X(COLOUR_MACRO, "macro")

#define COLOUR_ENUMERATOR_OF(enumerator, name) enumerator,
enum colour { COLOURS(COLOUR_ENUMERATOR_OF) COLOUR_NONE };

enum { MODIFIER_DECLARATION = 1, MODIFIER_READONLY = 2, MODIFIER_PROTECTED = 4 };

struct stroke {
    struct place place;
    enum colour colour;
    unsigned modifiers;
};

json_t *colour_legend(void) {
#define COLOUR_NAME(enumerator, name) name,
    static const char *const names[] = {COLOURS(COLOUR_NAME)};
    json_t *types = json_array();
    for (size_t i = 0; i < COUNT_OF(names); i++)
        json_array_append_new(types, json_string(names[i]));
    return json_pack("{s:o, s:[s, s, s]}", "tokenTypes", types, "tokenModifiers", "declaration",
                     "readonly", "protected");
}

static enum colour colour_of_symbol(const struct symbol *symbol) {
    if (monitor_named_by(symbol)) return COLOUR_CLASS;
    switch (symbol->kind) {
    case SYMBOL_FUNCTION: return symbol->monitor ? COLOUR_METHOD : COLOUR_FUNCTION;
    case SYMBOL_PARAMETER: return COLOUR_PARAMETER;
    case SYMBOL_TYPEDEF:
    case SYMBOL_TAG: return COLOUR_TYPE;
    case SYMBOL_ENUMERATOR: return COLOUR_ENUMERATOR;
    case SYMBOL_VARIABLE: return COLOUR_VARIABLE;
    default:
        return type_element(symbol->type)->kind == TYPE_CONDITION ? COLOUR_EVENT : COLOUR_PROPERTY;
    }
}

/* At the top of a monitor's body, a word of these that names nothing is the keyword. */
static bool is_keyword(const struct token *token) {
    if (token->construct) return token->construct->keyword == token;
    if (token_is(token, "type") && token[-1].construct) return true;
    bool is_in_monitor = token->enclosing && token->enclosing->construct;
    return is_in_monitor && token_in(token, "entry condition init destroy invariant discipline "
                                            "hoare no_barging mesa");
}

static struct stroke stroke_for(const struct analysis *analysis, const struct token *token) {
    struct stroke stroke = {token->place, .colour = COLOUR_NONE};
    const struct symbol *symbol = symbol_named_by(token);
    if (token->is_from_macro_body || token->is_system_macro) {
        stroke.colour = COLOUR_MACRO;
    } else if (symbol) {
        struct protector protector = protector_of(analysis, symbol, token);
        stroke.colour = colour_of_symbol(symbol);
        if (symbol->token == token) stroke.modifiers |= MODIFIER_DECLARATION;
        if (symbol->type->is_const) stroke.modifiers |= MODIFIER_READONLY;
        if (protector.monitor || protector.shared) stroke.modifiers |= MODIFIER_PROTECTED;
    } else if (is_keyword(token)) {
        stroke.colour = COLOUR_KEYWORD;
    } else if (operation_named_by(analysis, token)) {
        stroke.colour = COLOUR_METHOD;
    }
    return stroke;
}

static int compare_strokes(const void *left, const void *right) {
    const struct stroke *a = left, *b = right;
    return (a->place.start > b->place.start) - (a->place.start < b->place.start);
}

json_t *query_colours(struct analysis *analysis, const json_t *parameters) {
    (void)parameters;
    const struct unit *unit = &analysis->unit;
    LIST(struct stroke) strokes = {0};
    for (const struct token *token = unit->tokens.first; token < unit->tokens.end; token++) {
        if (token->place.source != unit->source) continue;
        struct stroke stroke = stroke_for(analysis, token);
        if (stroke.colour != COLOUR_NONE) PUSH(&command_arena, strokes, stroke);
    }
    /* A macro may reorder and repeat its arguments. */
    if (strokes.count) qsort(strokes.items, strokes.count, sizeof *strokes.items, compare_strokes);
    json_t *data = json_array();
    struct coordinates last = {0};
    uint32_t painted = 0;
    for (const struct stroke *stroke = strokes.items; stroke < strokes.items + strokes.count;
         stroke++) {
        struct coordinates start = coordinates_of(analysis->text, stroke->place.start);
        struct coordinates end = coordinates_of(analysis->text, stroke->place.end);
        if (stroke->place.start < painted || end.line != start.line) continue;
        const uint32_t numbers[] = {
            start.line - last.line,
            start.character - (start.line == last.line ? last.character : 0),
            end.character - start.character, stroke->colour, stroke->modifiers};
        for (size_t i = 0; i < COUNT_OF(numbers); i++)
            json_array_append_new(data, json_integer(numbers[i]));
        last = start;
        painted = stroke->place.end;
    }
    return json_pack("{s:o}", "data", data);
}
