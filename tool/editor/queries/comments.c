#include "editor/queries/comments.h"

#include "driver/words.h"

#include <ctype.h>
#include <string.h>

static const char *without_markers(const char *comment) {
    struct buffer text = {.arena = &command_arena};
    struct words lines = lines_of(comment);
    EACH (line, lines) {
        const char *start = line + strspn(line, " \t");
        start += strspn(start, "/*!<");
        start += strspn(start, " \t");
        const char *closing = strstr(start, "*/");
        size_t length = closing ? (size_t)(closing - start) : strlen(start);
        while (length && isspace((unsigned char)start[length - 1])) length--;
        if (length || text.length) buffer_format(&text, "%.*s\n", (int)length, start);
    }
    while (ends_with(buffer_text(&text), "\n")) buffer_truncate(&text, text.length - 1);
    return text.length ? buffer_text(&text) : NULL;
}

/* The comment in `gap`, which has nothing but comments and blanks, that ends on its last line but
 * one. Its first line belongs to the token before it, if there is one. */
static const char *comment_ending(struct place gap) {
    struct words lines =
        lines_of(formatted("%.*s.", (int)(gap.end - gap.start), gap.source->text + gap.start));
    struct buffer comment = {.arena = &command_arena};
    bool is_open = false;
    for (size_t i = 0; i + 1 < lines.count; i++) {
        const char *line = lines.items[i];
        bool is_blank = !line[strspn(line, " \t")];
        bool trails = comment.length == 0 && gap.start && (i == 0 || is_open);
        if (is_blank && !is_open)
            buffer_truncate(&comment, 0);
        else if (!trails)
            buffer_format(&comment, "%s\n", line);
        is_open = (is_open || strstr(line, "/*")) && !strstr(line, "*/");
    }
    return without_markers(buffer_text(&comment));
}

static const char *comment_after(struct place end) {
    const char *rest = end.source->text + end.end;
    rest += strspn(rest, " \t");
    if (starts_with(rest, "//"))
        return without_markers(formatted("%.*s", (int)strcspn(rest, "\n"), rest));
    const char *closing = starts_with(rest, "/*") ? strstr(rest, "*/") : NULL;
    return closing ? without_markers(formatted("%.*s", (int)(closing - rest), rest)) : NULL;
}

static const char *trailing_comment(const struct token *name) {
    const struct token *last = name;
    while (last[1].kind != TOKEN_END && !last[1].starts_line && !last[1].directives) last++;
    return comment_after(written_place(last));
}

const char *comment_on(const struct symbol *symbol, const struct token *name) {
    if (symbol->kind == SYMBOL_PARAMETER) return NULL;
    const struct token *first = name;
    const char *separators = symbol->kind == SYMBOL_ENUMERATOR ? "{ ," : "; { }";
    /* In `struct { ... } name`, the comment is above the struct. */
    for (const struct token *before; (before = first - 1)->kind != TOKEN_END;) {
        bool ends_type = token_is(before, "}") && !first->starts_line;
        if (first->directives || (token_in(before, separators) && !ends_type)) break;
        first = before->match && before->match < before ? before->match : before;
    }
    struct place place = written_place(first);
    const char *above = first->starts_line && first->lead < place.start
                            ? comment_ending((struct place){place.source, first->lead, place.start})
                            : NULL;
    return above ? above : trailing_comment(name);
}

const char *comment_on_macro(const struct macro *macro) {
    const struct directive *line = macro->defined_by;
    if (!line) return NULL;
    const char *above =
        line->lead < line->place.start
            ? comment_ending((struct place){line->place.source, line->lead, line->place.start})
            : NULL;
    return above ? above : comment_after(LAST(line->words).place);
}
