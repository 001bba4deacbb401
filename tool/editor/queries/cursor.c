/* Completion cannot wait for an analysis after each key, and a half-typed line may have none. So
 * the line itself is read as mere tokens (meaning.c), and a model is needed only for the names in
 * scope. The worker's own will do if nothing but this statement has changed since. Otherwise the
 * text is mended, by closing all that is open at the cursor, and analysed again. */
#include "editor/queries/cursor.h"

#include "editor/format/lexemes.h"
#include "editor/queries/names.h"

#include <assert.h>
#include <string.h>

/* The latest. The mended text leaves out the statement, so it stays the same while that grows. */
static struct analysis *mended;

/* ---- Whether a model will do ---- */

static bool is_one_line(const char *start, const char *end) {
    start += strspn(start, " \t\n");
    while (end > start && strchr(" \t\n", end[-1])) end--;
    return end <= start || !memchr(start, '\n', (size_t)(end - start));
}

/* Gives the offset in `old` that has the cursor's scope. */
static bool locate(const struct source *old, const struct cursor *cursor, uint32_t *offset) {
    const struct source *new = cursor->text;
    uint32_t same = 0, old_end = old->length, new_end = new->length, start = cursor->place.start;
    while (same < old_end && same < new_end && old->text[same] == new->text[same]) same++;
    *offset = same < start ? same : start;
    if (same == old_end && same == new_end) return true;
    while (old_end > same && new_end > same && old->text[old_end - 1] == new->text[new_end - 1]) {
        old_end--;
        new_end--;
    }
    const char *typed = formatted("%.*s", (int)(start - *offset), new->text + *offset);
    if (strpbrk(typed, ";{}#") || strstr(typed, "region")) return false;
    return is_one_line(old->text + *offset, old->text + old_end) &&
           is_one_line(new->text + *offset, new->text + new_end);
}

static bool take_scope(struct cursor *cursor, const struct analysis *analysis, uint32_t offset) {
    if (!analysis->has_model) return false;
    cursor->analysis = analysis;
    cursor->scope = scope_at(&analysis->unit, offset);
    return true;
}

/* A slip in a statement can cost libclang the declarations or the region around the cursor. */
static bool is_sound(const struct cursor *cursor) {
    const struct token *next = cursor->scope.next;
    assert(next);
    if (next->is_erased || next[-1].is_erased) return false;
    const struct function *function = cursor->scope.function;
    bool is_intact = function && !function->has_gaps && !function->is_broken;
    const struct token *open = cursor->word->enclosing;
    for (; open && !token_is(open, "{"); open = open->enclosing)
        if (token_in(open - 1, "when for parfor") && !is_intact) return false;
    return true;
}

/* ---- Mending ---- */

static size_t indentation_at(struct source *text, const struct token *token) {
    return strspn(text->text + source_line_around(text, token->place.start).start, " \t");
}

static bool opens_monitor(const struct token *brace) {
    return token_is(brace - 2, "monitor") ||
           (token_is(brace - 3, "monitor") && token_is(brace - 2, "type"));
}

/* The indentation of the statement or function that `brace` belongs to. */
static size_t depth_of(struct source *text, const struct token *brace) {
    const struct token *first = brace;
    while (first[-1].kind != TOKEN_END && !token_in(first - 1, "; { }"))
        first = first[-1].match ? first[-1].match : first - 1;
    return indentation_at(text, first);
}

/* Where the text goes on after the function at this depth, going by its layout. */
static const char *end_by_layout(const char *cursor, size_t depth) {
    const char *line = cursor + strcspn(cursor, "\n");
    for (; *line; line += 1 + strcspn(line + 1, "\n")) {
        size_t indentation = strspn(line + 1, " \t");
        char first = line[1 + indentation];
        if (indentation > depth || strchr("\n#", first)) continue;
        return indentation == depth && first == '}' ? line + indentation + 2 : line;
    }
    return line;
}

/* Returns the last token that is kept, and writes what completes its statement. */
static const struct token *cut_statement(struct token *word, struct buffer *ending) {
    struct token *open = NULL;
    for (struct token *at = word->enclosing; at && !token_is(at, "{"); at = at->enclosing)
        open = at;
    if (open && token_is(open - 1, "when")) {
        buffer_put(ending, "1) {}");
        return open;
    }
    struct token *last = open ? span_find((struct span){open + 1, word}, ";") : word;
    if (last < word && token_in(open - 1, "for parfor")) {
        buffer_put(ending, " 0;) {}");
        return last;
    }
    last = (open ? open : word) - 1;
    while (last->kind != TOKEN_END && !token_in(last, "; { } do"))
        last = (last->match ? last->match : last) - 1;
    if (token_is(last, "do")) buffer_put(ending, " ;");
    return last;
}

static const char *mend(const struct cursor *cursor, uint32_t *cut) {
    struct source *text = cursor->text;
    struct buffer ending = {.arena = &command_arena};
    const struct token *last = cut_statement(cursor->word, &ending);
    *cut = last->place.end;
    const char *at = text->text + cursor->place.end;
    const char *rest = at + strcspn(at, "\n");
    size_t depth = SIZE_MAX;
    const struct token *inner = NULL;
    for (const struct token *open = cursor->word->enclosing; open; open = open->enclosing) {
        if (!token_is(open, "{")) continue;
        /* A brace that an earlier function left open is not further out. */
        bool shares_line = inner && source_line_at(text, open->place.start) ==
                                        source_line_at(text, inner->place.start);
        if (opens_monitor(open) || (depth_of(text, open) >= depth && !shares_line)) break;
        depth = depth_of(text, open);
        inner = open;
        buffer_put(&ending, "}");
    }
    if (inner) rest = end_by_layout(at, depth);
    return formatted("%.*s%s%s", (int)*cut, text->text, buffer_text(&ending), rest);
}

static bool find_scope(struct cursor *cursor, struct analysis *analysis) {
    uint32_t offset = 0;
    bool is_near = locate(analysis->text, cursor, &offset);
    if (is_near && take_scope(cursor, analysis, offset) && is_sound(cursor)) return true;
    uint32_t cut = 0;
    const char *text = mend(cursor, &cut);
    if (!mended || !same_word(mended->text->text, text)) {
        analysis_free(mended);
        mended = analyse(analysis->path, text, analysis->directory, DEPTH_NAMES);
    }
    return take_scope(cursor, mended, cut);
}

/* ---- The word ---- */

static bool has_open_quote(const struct token *last) {
    for (; !last->starts_line && last[-1].kind != TOKEN_END; last--)
        if (last[-1].kind == TOKEN_STRAY && strpbrk(last[-1].text, "\"'")) return true;
    return false;
}

bool find_cursor(struct cursor *cursor, struct analysis *analysis, const json_t *parameters) {
    const json_t *bytes = value_at(parameters, "text");
    struct source *text =
        source_from_bytes(&command_arena, "", json_string_value(bytes), json_string_length(bytes));
    uint32_t offset = offset_in(text, parameters);
    /* With one more letter, there is a word at the cursor even if none is typed yet. */
    char *typed = arena_copy(&command_arena, text->text, offset + 1);
    typed[offset] = '$';
    struct source *so_far = source_from_bytes(&command_arena, "", typed, offset + 1);
    struct token *word = read_lexemes(&command_arena, so_far).code.end - 1;
    if (word->kind == TOKEN_END || word->place.end != offset + 1) return false;
    *cursor = (struct cursor){text, formatted("%.*s", (int)strlen(word->text) - 1, word->text),
                              .place = {text, word->place.start, offset}, word,
                              .is_in_literal = word->kind != TOKEN_WORD || has_open_quote(word)};
    return find_scope(cursor, analysis);
}
