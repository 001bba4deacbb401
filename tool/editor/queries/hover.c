/* Hover, and the way to a declaration. */
#include "editor/queries/description.h"
#include "editor/queries/names.h"
#include "front/inquiry.h"

#include <string.h>

static const char *protection_of(const struct analysis *analysis, struct word word) {
    const struct symbol *symbol = word.symbol;
    const struct monitor *monitor = monitor_named_by(symbol);
    if (monitor && monitor->is_extern) return "It is defined in another file.";
    if (monitor) return formatted("Discipline: `%s`.", discipline_name(monitor->discipline));
    struct protector protector = protector_of(analysis, symbol, word.token);
    if (protector.monitor) return formatted("Protected by monitor `%s`.", protector.monitor->name);
    if (protector.shared)
        return formatted("Protected by the lock of `%s`: only a region can use it.",
                         protector.shared);
    if (!symbol->monitor || symbol == symbol->monitor->self) return NULL;
    bool is_public = symbol->function && is_public_function(symbol->function);
    return formatted(is_public ? "Runs inside monitor `%s`." : "Private to monitor `%s`.",
                     symbol->monitor->name);
}

static struct description describe_word(const struct analysis *analysis, struct word word) {
    if (word.symbol) return describe_symbol(analysis, word.symbol);
    enum operation operation =
        word.token ? operation_named_by(analysis, word.token) : OPERATION_NONE;
    const struct construct *construct = word.token ? word.token->construct : NULL;
    bool is_wait = construct && construct->kind == CONSTRUCT_AWAIT;
    if (is_wait || word.macro) operation = free_operation_named(analysis, word.text);
    if (is_wait && !operation)
        return (struct description){span_text(&command_arena, construct->span),
                                    .comment = describe_operation(OPERATION_AWAIT).comment};
    if (operation) return describe_operation(operation);
    return word.macro ? describe_macro(word.macro) : (struct description){0};
}

static bool editor_shows_markdown(void) {
    const json_t *kinds =
        value_at(settings.editor, "capabilities.textDocument.hover.contentFormat");
    const char *preferred = json_string_value(json_array_get(kinds, 0));
    return preferred && same_word(preferred, "markdown");
}

json_t *query_hover(struct analysis *analysis, const json_t *parameters) {
    struct word word = word_at(analysis, parameters);
    struct description description = describe_word(analysis, word);
    if (!description.declaration) return NULL;
    bool is_markdown = editor_shows_markdown();
    struct buffer text = {.arena = &command_arena};
    buffer_format(&text, is_markdown ? "```c\n%s\n```" : "%s", description.declaration);
    const char *paragraphs[] = {description.comment,
                                word.symbol ? protection_of(analysis, word) : NULL,
                                word.token ? remarks_at(analysis, word.token) : NULL};
    for (size_t i = 0; i < COUNT_OF(paragraphs); i++)
        if (paragraphs[i]) buffer_format(&text, "\n\n%s", paragraphs[i]);
    return json_pack("{s:{s:s, s:o}, s:o}", "contents", "kind",
                     is_markdown ? "markdown" : "plaintext", "value",
                     text_value(buffer_text(&text)), "range", range_value(word.place));
}

static json_t *location_in_system(const char *path, uint32_t line, uint32_t column, size_t length) {
    return json_pack("[{s:s, s:{s:{s:i, s:i}, s:{s:i, s:i}}}]", "uri",
                     uri_of_path(canonical_path(path)), "range", "start", "line", (int)line - 1,
                     "character", (int)column - 1, "end", "line", (int)line - 1, "character",
                     (int)(column - 1 + length));
}

static json_t *included_at(const struct analysis *analysis, uint32_t offset) {
    EACH (line, analysis->unit.directives) {
        bool is_here = line->place.source == analysis->unit.source && line->place.start <= offset &&
                       offset <= line->place.end;
        if (is_here && line->included)
            return json_pack("[o]",
                             location_value(analysis, (struct place){.source = line->included}));
        if (is_here && line->system_path) return location_in_system(line->system_path, 1, 1, 0);
    }
    return NULL;
}

json_t *query_declaration(struct analysis *analysis, const json_t *parameters) {
    json_t *header = included_at(analysis, offset_in(analysis->text, parameters));
    if (header) return header;
    struct word word = word_at(analysis, parameters);
    if (word.macro && word.macro->defined_by)
        return json_pack("[o]",
                         location_value(analysis, word.macro->defined_by->words.items[1].place));
    if (!word.symbol) return NULL;
    if (word.symbol->token)
        return json_pack("[o]", location_value(analysis, word.symbol->token->place));
    struct system_declaration declaration = inquiry_declaration(&analysis->unit, word.symbol);
    if (!declaration.path) return NULL;
    return location_in_system(declaration.path, declaration.line, declaration.column,
                              strlen(word.text));
}
