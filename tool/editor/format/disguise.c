/* A disguise is about as wide as its construct, and no narrower, so lines break in the right place:
 *
 *     monitor type Q { ... }            struct type Q { ... };
 *     entry int f(void) when (G) {      const int f(void) while (G) {
 *     init {                            init() {
 *     invariant (E);                    return www(E);
 *     region v when (G) {               while (v, www(G)) {
 *     region v do S                     while (v.w) S
 *     parbegin {                        while (w) {
 *     parfor (int i = 0; ...)           for (ww int i = 0; ...)
 *
 * Constructs are found by their spelling alone, so that a file needs no flags and no headers. */
#include "editor/format/disguise.h"

#include "support/buffer.h"

struct finder {
    struct disguise *disguise;
    struct table monitors, selects; /* their opening braces */
    const struct token *held_until; /* the end of the monitor or region around this place */
    bool is_off;                    /* after a comment that says `clang-format off` */
};

static const char *address_of(const struct token *token) {
    return token->place.source->text + token->place.start;
}

const struct mask *mask_of(const struct disguise *disguise, const struct token *token) {
    static const struct mask none;
    const struct mask *mask = table_get_at(&disguise->masks, address_of(token));
    return mask ? mask : &none;
}

static struct mask *mask(struct finder *finder, const struct token *token) {
    struct disguise *disguise = finder->disguise;
    struct mask *found = finder->is_off ? NULL : table_get_at(&disguise->masks, address_of(token));
    if (found) return found;
    found = NEW(disguise->arena, struct mask);
    if (!finder->is_off) table_set_at(disguise->arena, &disguise->masks, address_of(token), found);
    return found;
}

static void replace(struct finder *finder, const struct token *token, const char *text,
                    const char *after) {
    mask(finder, token)->text = text;
    mask(finder, token)->after = after;
    mask(finder, token + 1)->wants_space = true;
}

static struct token *skip(struct token *token) {
    return token_in(token, "( [ {") && token->match ? token->match + 1 : token + 1;
}

static bool is_among(const struct table *braces, const struct token *token) {
    return token->enclosing && table_get_at(braces, token->enclosing);
}

static void hold_until(struct finder *finder, const struct token *end) {
    if (!finder->held_until || end > finder->held_until) finder->held_until = end;
}

static void find_monitor(struct finder *finder, struct token *keyword) {
    struct token *name =
        keyword + 1 + (token_is(keyword + 1, "type") && is_identifier(keyword + 2));
    struct token *brace = name + 1;
    if (!is_identifier(name) || !token_is(brace, "{")) return;
    replace(finder, keyword, "struct", NULL);
    table_set_at(finder->disguise->arena, &finder->monitors, brace, brace);
    if (!brace->match) return;
    hold_until(finder, brace->match);
    if (!token_is(brace->match + 1, ";")) mask(finder, brace->match)->after = ";";
}

static void find_member(struct finder *finder, struct token *word) {
    bool is_first = token_in(word - 1, "{ } ;");
    bool has_list = token_is(word + 1, "(");
    if (is_first && token_is(word, "entry") && word[1].kind == TOKEN_WORD)
        replace(finder, word, "const", NULL);
    if (is_first && has_list && token_is(word, "invariant")) replace(finder, word, "return", "www");
    if (is_first && token_in(word, "init destroy") && token_is(word + 1, "{"))
        replace(finder, word, NULL, "()");
    if (is_first && has_list && token_is(word, "init")) replace(finder, word, "init_", NULL);
    if (has_list && token_is(word, "when") && token_in(word - 1, ") const"))
        replace(finder, word, "while", NULL);
}

static bool starts_guard(struct token *token) {
    return token_is(token, "when") && token_is(token + 1, "(") && token_in(skip(token + 1), "{ do");
}

static void find_region(struct finder *finder, struct token *keyword) {
    struct token *end = keyword + 1;
    while (end->kind != TOKEN_END && !token_in(end, "{ do ; = } ) ]") && !starts_guard(end))
        end = skip(end);
    struct token *body = starts_guard(end) ? skip(end + 1) : end;
    if (end == keyword + 1 || !token_in(body, "{ do")) return;
    replace(finder, keyword, "while", "(");
    for (struct token *token = keyword + 1; token < end; token = skip(token))
        if (token_is(token, "const")) replace(finder, token, "throw", NULL);
    if (end != body) {
        mask(finder, end - 1)->after = ",";
        mask(finder, end)->wants_space = true;
        replace(finder, end, "www", NULL);
    }
    mask(finder, body)->wants_space = true;
    if (token_is(body, "{")) {
        mask(finder, body - 1)->after = ")";
        hold_until(finder, skip(body));
        return;
    }
    mask(finder, body)->before = end == body ? ".w" : ".ww";
    replace(finder, body, ")", NULL);
    while (body->kind != TOKEN_END && !token_in(body, "; { }")) body = skip(body);
    hold_until(finder, skip(body));
}

static bool has_three_parts(struct token *parenthesis) {
    for (struct token *token = parenthesis + 1; token < skip(parenthesis); token = skip(token))
        if (token_is(token, ";")) return true;
    return false;
}

static void find_statement(struct finder *finder, struct token *word) {
    if (token_is(word, "region")) find_region(finder, word);
    if (token_in(word, "parbegin outside select") && token_is(word + 1, "{")) {
        replace(finder, word, "while", "(w)");
        if (token_is(word, "select"))
            table_set_at(finder->disguise->arena, &finder->selects, word + 1, word);
    }
    if (!token_is(word + 1, "(")) return;
    if (token_is(word, "parfor") && has_three_parts(word + 1)) {
        replace(finder, word, "for", NULL);
        if (word[2].kind == TOKEN_WORD) mask(finder, word + 1)->after = "ww";
    }
    if (token_in(word, "case timeout") && is_among(&finder->selects, word))
        replace(finder, word, "while", NULL);
}

static void find_at(struct finder *finder, struct token *word) {
    if (token_in(word - 1, ". -> struct union enum")) return;
    if (token_is(word, "monitor")) find_monitor(finder, word);
    bool has_type =
        word[1].kind == TOKEN_WORD && (word[2].kind == TOKEN_WORD || token_in(word + 2, "* {"));
    if (token_is(word, "shared") && has_type) replace(finder, word, "static", NULL);
    if (is_among(&finder->monitors, word)) {
        find_member(finder, word);
        return;
    }
    if (word->enclosing && token_in(word - 1, "; { } ) : else do")) find_statement(finder, word);
    bool is_held = finder->held_until && word < finder->held_until;
    if (is_held && token_in(word, "await await_for") && token_is(word + 1, "("))
        replace(finder, word, arena_format(finder->disguise->arena, "%s_", word->text), NULL);
}

static void read_switches(struct finder *finder, const struct token *token) {
    const char *text = token->place.source->text;
    for (uint32_t at = token[-1].place.end; at < token->place.start; at++) {
        if (starts_with(text + at, "clang-format off")) finder->is_off = true;
        if (starts_with(text + at, "clang-format on")) finder->is_off = false;
    }
}

struct disguise find_disguise(struct arena *arena, const struct lexemes *lexemes) {
    struct disguise disguise = {arena, .lexemes = lexemes};
    struct finder finder = {.disguise = &disguise};
    for (struct token *token = lexemes->code.first; token < lexemes->code.end; token++) {
        read_switches(&finder, token);
        if (token->kind == TOKEN_WORD && !table_get(&lexemes->macros, token->text))
            find_at(&finder, token);
    }
    return disguise;
}

const char *disguised_text(const struct disguise *disguise) {
    struct buffer text = {.arena = disguise->arena};
    const char *original = disguise->lexemes->source->text;
    struct span all = disguise->lexemes->all;
    for (const struct token *token = all.first; token <= all.end; token++) {
        const struct mask *own = mask_of(disguise, token);
        buffer_add(&text, original + token->lead, token->place.start - token->lead);
        if (own->before) buffer_format(&text, "%s ", own->before);
        if (own->text)
            buffer_put(&text, own->text);
        else
            buffer_add(&text, address_of(token), token->place.end - token->place.start);
        if (own->after) buffer_format(&text, " %s ", own->after);
    }
    return buffer_text(&text);
}
