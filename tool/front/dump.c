#include "front/dump.h"

#include <string.h>

static void put_place(struct place place, FILE *stream) {
    struct position position = source_position(place.source, place.start);
    uint32_t column = place.start - source_line_around(place.source, place.start).start + 1;
    (void)fprintf(stream, "%s:%u:%u\t", position.path, position.line, column);
}

static void put_directive(const struct directive *directive, FILE *stream) {
    if (directive->kind == DIRECTIVE_END_OF_FILE) return;
    const char *text = directive->place.source->text + directive->place.start;
    put_place(directive->place, stream);
    (void)fprintf(stream, "%.*s", (int)strcspn(text, "\n"), text);
    if (directive->next_branch) (void)fputs(directive->is_live ? "\tlive" : "\tdead", stream);
    if (directive->included) (void)fprintf(stream, "\treads %s", directive->included->path);
    if (directive->is_system_include) (void)fputs("\tsystem header", stream);
    (void)fputc('\n', stream);
}

static void put_token(const struct token *token, FILE *stream) {
    put_place(token->place, stream);
    (void)fputs(token->text, stream);
    if (token->expansion) (void)fprintf(stream, "\tfrom %s", token->expansion->macro);
    if (token->is_system_macro) (void)fputs("\tsystem macro", stream);
    (void)fputc('\n', stream);
}

void dump_tokens(const struct unit *unit, FILE *stream) {
    for (const struct token *token = unit->tokens.first; token <= unit->tokens.end; token++) {
        for (const struct directive *line = token->directives; line; line = line->next)
            put_directive(line, stream);
        if (token < unit->tokens.end) put_token(token, stream);
    }
}
