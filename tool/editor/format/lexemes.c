#include "editor/format/lexemes.h"

#include "support/buffer.h"

enum { SENTINELS = 4 };

struct tokens {
    LIST(struct token) list;
};

static void add_sentinels(struct arena *arena, struct tokens *tokens, struct token end) {
    for (size_t i = 0; i < SENTINELS; i++) PUSH(arena, tokens->list, end);
}

static struct span between_sentinels(struct tokens tokens) {
    return (struct span){tokens.list.items + SENTINELS,
                         tokens.list.items + tokens.list.count - SENTINELS};
}

static struct span lex_all(struct spellings *spellings, struct source *source) {
    struct lexer lexer = {.spellings = spellings, .source = source};
    struct tokens tokens = {0};
    add_sentinels(spellings->arena, &tokens, (struct token){.text = "", .place.source = source});
    for (;;) {
        struct token token = lex(&lexer);
        token.lead = LAST(tokens.list).place.end;
        if (token.kind == TOKEN_END) {
            add_sentinels(spellings->arena, &tokens, token);
            return between_sentinels(tokens);
        }
        PUSH(spellings->arena, tokens.list, token);
    }
}

static bool starts_directive(const struct token *token) {
    return token->starts_line && token_is(token, "#");
}

static struct token *past_directive(struct token *hash) {
    do hash++;
    while (hash->kind != TOKEN_END && !hash->starts_line);
    return hash;
}

static struct span copy_code(struct arena *arena, struct span all) {
    struct tokens code = {0};
    add_sentinels(arena, &code, all.first[-1]);
    for (struct token *token = all.first; token < all.end;) {
        if (starts_directive(token))
            token = past_directive(token);
        else
            PUSH(arena, code.list, *token++);
    }
    add_sentinels(arena, &code, *all.end);
    return between_sentinels(code);
}

static bool closes(const struct token *closing, const struct token *opening) {
    if (!opening) return false;
    const char pair[] = {opening->text[0], closing->text[0], '\0'};
    return is_one_of(pair, "() [] {}");
}

/* Returns the innermost bracket that is open after `token`. */
static struct token *match(struct lexemes *lexemes, struct token *token, struct token *open) {
    token->enclosing = open;
    if (token_in(token, "( [ {")) return token;
    if (!token_in(token, ") ] }")) return open;
    if (!closes(token, open)) {
        if (!lexemes->unbalanced) lexemes->unbalanced = open ? open : token;
        return open;
    }
    token->match = open;
    open->match = token;
    return token->enclosing = open->enclosing;
}

/* Each branch of an #if starts with the brackets that were open at the #if. */
static void match_all(struct arena *arena, struct lexemes *lexemes) {
    LIST(struct token *) open_at_if = {0};
    struct token *open = NULL, *code = lexemes->code.first;
    for (struct token *token = lexemes->all.first; token < lexemes->all.end;) {
        if (!starts_directive(token)) {
            open = match(lexemes, code++, open);
            token++;
            continue;
        }
        const struct token *word = token + 1;
        if (token_is(word, "define")) table_set(arena, &lexemes->macros, word[1].text, word);
        if (token_in(word, "if ifdef ifndef")) PUSH(arena, open_at_if, open);
        if (open_at_if.count && token_in(word, "else elif elifdef elifndef"))
            open = LAST(open_at_if);
        if (open_at_if.count && token_is(word, "endif")) open_at_if.count--;
        token = past_directive(token);
    }
    if (!lexemes->unbalanced) lexemes->unbalanced = open;
}

struct lexemes read_lexemes(struct arena *arena, struct source *source) {
    struct spellings spellings = {.arena = arena, .scratch = arena};
    struct lexemes lexemes = {source, .all = lex_all(&spellings, source)};
    lexemes.code = copy_code(arena, lexemes.all);
    match_all(arena, &lexemes);
    return lexemes;
}
