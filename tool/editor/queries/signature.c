/* Signature help: the call that the cursor is in, and which argument it is at. */
#include "editor/format/lexemes.h"
#include "editor/queries/cursor.h"
#include "editor/queries/description.h"
#include "editor/queries/queries.h"
#include "front/syntax.h"

#include <string.h>

static struct description describe_callee(const struct cursor *cursor, struct token *open) {
    const struct analysis *analysis = cursor->analysis;
    struct meaning callee = meaning_before(cursor, open);
    if (callee.symbol && !callee.symbol->is_implicit)
        return describe_symbol(analysis, callee.symbol);
    if (callee.operation) return describe_operation(callee.operation);
    if (is_member_name(open - 1)) return (struct description){0};
    enum operation operation = free_operation_named(analysis, open[-1].text);
    if (operation) return describe_operation(operation);
    const struct macro *macro = table_get(&analysis->unit.macros, open[-1].text);
    if (!macro) return (struct description){0};
    struct description description = describe_macro(macro);
    description.declaration += strlen("#define ");
    return description;
}

/* The parenthesis that opens the parameters, or null. */
static struct token *parameter_list(struct description callee) {
    struct source *label =
        source_from_bytes(&command_arena, "", callee.declaration, strlen(callee.declaration));
    struct span all = read_lexemes(&command_arena, label).code;
    struct token *token = all.first;
    while (token < all.end && !token_is(token, callee.name)) token++;
    do token++;
    while (token_is(token, ")"));
    return token_is(token, "(") && token->match ? token : NULL;
}

static json_t *parameter_value(struct span parameter) {
    struct place first = parameter.first->place;
    uint32_t end = parameter.end[-1].place.end;
    if (editor_supports(
            "signatureHelp.signatureInformation.parameterInformation.labelOffsetSupport"))
        return json_pack("{s:[i, i]}", "label",
                         (int)coordinates_of(first.source, first.start).character,
                         (int)coordinates_of(first.source, end).character);
    const char *text =
        formatted("%.*s", (int)(end - first.start), first.source->text + first.start);
    return json_pack("{s:o}", "label", text_value(text));
}

static json_t *help_for(struct description callee, struct token *list, size_t argument) {
    json_t *parameters = json_array();
    struct span rest = span_inside(list);
    if (token_is(rest.first, "void") && rest.first + 1 == rest.end) rest.first++;
    while (rest.first < rest.end) {
        struct span parameter = {rest.first, span_find(rest, ",")};
        if (token_is(parameter.end - 1, "...") && argument > json_array_size(parameters))
            argument = json_array_size(parameters);
        if (!span_is_empty(parameter))
            json_array_append_new(parameters, parameter_value(parameter));
        rest.first = parameter.end + 1;
    }
    return json_pack("{s:[{s:o, s:o, s:o*}], s:i, s:i}", "signatures", "label",
                     text_value(callee.declaration), "parameters", parameters, "documentation",
                     callee.comment ? text_value(callee.comment) : NULL, "activeSignature", 0,
                     "activeParameter", (int)argument);
}

/* Commas in an open string do not count. */
static size_t arguments_before(struct token *open, const struct token *end) {
    size_t count = 0;
    for (struct token *token = open + 1; token < end && token->kind != TOKEN_STRAY; token++)
        count += token->enclosing == open && token_is(token, ",");
    return count;
}

json_t *query_signature(struct analysis *analysis, const json_t *parameters) {
    struct cursor cursor;
    if (!find_cursor(&cursor, analysis, parameters)) return NULL;
    for (struct token *open = cursor.word->enclosing; open; open = open->enclosing) {
        if (!token_is(open, "(") || !is_identifier(open - 1)) continue;
        struct description callee = describe_callee(&cursor, open);
        struct token *list = callee.declaration ? parameter_list(callee) : NULL;
        if (list) return help_for(callee, list, arguments_before(open, cursor.word));
    }
    return NULL;
}
