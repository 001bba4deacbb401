#include "model/token.h"

#include "support/buffer.h"

#include <string.h>

bool token_is(const struct token *token, const char *text) {
    return token->text[0] == text[0] && strcmp(token->text, text) == 0;
}

bool token_in(const struct token *token, const char *texts) {
    return is_one_of(token->text, texts);
}

bool token_opens(const struct token *token) {
    return token->match > token;
}

bool starts_double_colon(const struct token *token) {
    return token_is(token, ":") && token_is(token + 1, ":") && !token[1].has_space_before;
}

bool is_c_keyword(const struct token *token) {
    return token->kind == TOKEN_WORD &&
           token_in(token, "auto break case char const continue default do double else enum extern "
                           "float for goto if inline int long register restrict return short "
                           "signed sizeof static struct switch typedef union unsigned void "
                           "volatile while _Alignas _Alignof _Atomic _Bool _Complex _Generic "
                           "_Noreturn _Static_assert _Thread_local __thread __attribute__ "
                           "__attribute __extension__ __inline __inline__ __restrict __restrict__ "
                           "__const __volatile__ __signed__ __typeof__ __typeof __asm__ __int128");
}

bool is_identifier(const struct token *token) {
    return token->kind == TOKEN_WORD && !is_c_keyword(token);
}

struct token *token_after(struct token *token) {
    if (token->kind == TOKEN_END) return token;
    return (token_opens(token) ? token->match : token) + 1;
}

struct token *span_find(struct span span, const char *texts) {
    struct token *token = span.first;
    while (token < span.end && token->kind != TOKEN_END && !token_in(token, texts))
        token = token_after(token);
    return token < span.end ? token : span.end;
}

struct span span_of(struct token *token) {
    return (struct span){token, token + 1};
}

struct span span_inside(struct token *opening_bracket) {
    return (struct span){opening_bracket + 1, opening_bracket->match};
}

bool span_is_empty(struct span span) {
    return span.first >= span.end;
}

bool span_holds(struct span span, const struct token *token) {
    return span.first <= token && token < span.end;
}

static bool is_whole_short_use(struct span span, const struct token *token) {
    const struct expansion *use = token->expansion;
    return use && use->span.first == token && use->span.end <= span.end &&
           !memchr(use->place.source->text + use->place.start, '\n',
                   use->place.end - use->place.start);
}

const char *span_text(struct arena *arena, struct span span) {
    struct buffer text = {.arena = arena};
    for (const struct token *token = span.first; token < span.end; token++) {
        if (token->has_space_before && token > span.first) buffer_put(&text, " ");
        if (is_whole_short_use(span, token)) {
            struct place use = token->expansion->place;
            buffer_add(&text, use.source->text + use.start, use.end - use.start);
            token = token->expansion->span.end - 1;
        } else {
            buffer_put(&text, token->text);
        }
    }
    return buffer_text(&text);
}

bool is_in_system_macro(const struct token *token) {
    for (token = token->enclosing; token; token = token->enclosing)
        if (token[-1].is_system_macro && token_is(token, "(")) return true;
    return false;
}

struct place written_place(const struct token *token) {
    return token->expansion ? token->expansion->place : token->place;
}

const char *line_number_text(struct arena *arena, const struct token *token) {
    return arena_format(arena, "%u", source_position(token->place.source, token->place.start).line);
}

bool is_pack_pragma(const struct directive *directive) {
    return directive->kind == DIRECTIVE_PRAGMA && directive->words.count > 3 &&
           token_is(&directive->words.items[1], "pack");
}

bool is_macro_pragma(const struct directive *directive) {
    return directive->kind == DIRECTIVE_PRAGMA && directive->words.count > 1 &&
           token_in(&directive->words.items[1], "push_macro pop_macro");
}

bool takes_counter_value(const struct directive *branch, size_t word) {
    const struct token *token = &branch->words.items[word];
    if (!token_is(token, "__COUNTER__") || !token_in(branch->words.items, "if elif")) return false;
    return !token_is(token - 1 - token_is(token - 1, "("), "defined");
}

bool is_include_next(const struct directive *directive) {
    return directive->kind == DIRECTIVE_INCLUDE && token_is(directive->words.items, "include_next");
}

struct span span_with_attributes(struct span span) {
    while (token_is(span.end, "__attribute__")) span.end = token_after(span.end + 1);
    return span;
}

bool is_monc_pragma(const struct directive *directive) {
    return directive->kind == DIRECTIVE_PRAGMA && directive->words.count > 1 &&
           token_is(&directive->words.items[1], "monc");
}
