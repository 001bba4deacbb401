/* The two texts are walked together. Each of the user's tokens is written with the blanks and
 * comments that clang-format put before its stand-in. */
#include "editor/format/unmask.h"

#include "support/buffer.h"

#include <string.h>

struct unmasker {
    const struct disguise *disguise;
    struct lexemes formatted;
    struct token *next;   /* among the formatted tokens */
    struct buffer text;   /* the result so far */
    struct buffer gap;    /* what goes before the next token of the user's */
    size_t *columns;      /* where each formatted token has come to stand */
    struct token *placed; /* the first whose column is not known yet */
    unsigned parentheses; /* open before `next` */
    bool has_mismatch;
};

static size_t column_at(const char *text, size_t offset) {
    size_t column = 0;
    for (; offset && text[offset - 1] != '\n'; offset--)
        column += (text[offset - 1] & 0xC0) != 0x80;
    return column;
}

static size_t formatted_column(const struct token *token) {
    return column_at(token->place.source->text, token->place.start);
}

/* A line that clang-format aligned with a token above stays aligned with that token. */
static void realign(struct unmasker *unmasker, const struct token *token) {
    size_t column = formatted_column(token);
    const struct token *above = token - 1;
    while (formatted_column(above) != column) {
        if (above->kind == TOKEN_END || (above->starts_line && formatted_column(above) < column))
            return;
        above--;
    }
    struct buffer *gap = &unmasker->gap;
    if (above >= unmasker->placed || above->kind == TOKEN_END || gap->length < column) return;
    if (strspn(buffer_text(gap) + gap->length - column, " ") != column) return;
    buffer_truncate(gap, gap->length - column);
    buffer_format(gap, "%*s", (int)unmasker->columns[above - unmasker->formatted.all.first], "");
}

static void take(struct unmasker *unmasker, const char *expected) {
    const struct token *token = unmasker->next;
    unmasker->has_mismatch |= !token_is(token, expected);
    struct buffer *gap = &unmasker->gap;
    /* The blank beside a token that is dropped goes with it. */
    if (strspn(buffer_text(gap), " ") == gap->length) buffer_truncate(gap, 0);
    buffer_add(gap, token->place.source->text + token->lead, token->place.start - token->lead);
    if (token->starts_line && unmasker->parentheses) realign(unmasker, token);
    unmasker->parentheses += token_is(token, "(");
    unmasker->parentheses -= unmasker->parentheses && token_is(token, ")");
    unmasker->next += token->kind != TOKEN_END;
}

static void drop(struct unmasker *unmasker, const char *added) {
    if (!added) return;
    struct arena *arena = unmasker->disguise->arena;
    struct span tokens =
        read_lexemes(arena, source_from_bytes(arena, "", added, strlen(added))).all;
    for (; tokens.first < tokens.end; tokens.first++) take(unmasker, tokens.first->text);
}

static void put(struct unmasker *unmasker, const struct token *token, bool wants_space) {
    struct buffer *text = &unmasker->text;
    bool is_padded = strcmp(buffer_text(&unmasker->gap), " ") == 0 && token_is(token - 1, "(") &&
                     mask_of(unmasker->disguise, token - 1)->after;
    if (!is_padded) buffer_put(text, buffer_text(&unmasker->gap));
    if (wants_space && !unmasker->gap.length) buffer_put(text, " ");
    buffer_truncate(&unmasker->gap, 0);
    size_t column = column_at(buffer_text(text), text->length);
    for (; unmasker->placed < unmasker->next; unmasker->placed++)
        unmasker->columns[unmasker->placed - unmasker->formatted.all.first] = column;
    buffer_add(text, token->place.source->text + token->place.start,
               token->place.end - token->place.start);
}

const char *unmask(const struct disguise *disguise, struct source *formatted) {
    struct arena *arena = disguise->arena;
    struct unmasker unmasker = {disguise, read_lexemes(arena, formatted), .text.arena = arena,
                                .gap.arena = arena};
    struct span all = unmasker.formatted.all;
    unmasker.next = unmasker.placed = all.first;
    unmasker.columns = arena_alloc(arena, (size_t)(all.end - all.first) * sizeof(size_t));
    struct span written = disguise->lexemes->all;
    for (const struct token *token = written.first; token <= written.end; token++) {
        const struct mask *mask = mask_of(disguise, token);
        drop(&unmasker, mask->before);
        take(&unmasker, mask->text ? mask->text : token->text);
        put(&unmasker, token, mask->wants_space);
        drop(&unmasker, mask->after);
        if (unmasker.has_mismatch) return NULL;
    }
    return buffer_text(&unmasker.text);
}
