#include "front/syntax.h"

bool is_type_keyword(const struct token *token) {
    return token_in(token,
                    "void char short int long float double signed unsigned _Bool bool struct "
                    "union enum _Complex __int128 __signed__ __typeof__ __typeof");
}

bool is_qualifier(const struct token *token) {
    return token_in(token, "const volatile restrict _Atomic static extern typedef register auto "
                           "inline _Thread_local __thread _Noreturn __extension__ __const __inline "
                           "__inline__ __restrict __restrict__ __volatile__");
}

bool is_attribute(const struct token *token) {
    return token_in(token, "__attribute__ __attribute __asm__ __asm asm") ||
           (token_is(token, "[") && token_is(token + 1, "["));
}

bool is_member_name(const struct token *token) {
    return token_in(token - 1, ". ->");
}

bool starts_statement(const struct token *token) {
    return token->enclosing && token_is(token->enclosing, "{") &&
           token_in(token - 1, "; { } ) : else do");
}

struct token *block_end(const struct token *token, struct token *end_of_file) {
    return token->enclosing ? token->enclosing->match : end_of_file;
}

/* Past a word and the parentheses that belong to it. */
static struct token *past_call(struct token *token) {
    return token->kind == TOKEN_WORD && token_is(token + 1, "(") ? token_after(token + 1)
                                                                 : token_after(token);
}

static struct token *past_attributes(struct token *token) {
    while (is_attribute(token)) token = past_call(token);
    return token;
}

/* (struct | union | enum) [TAG] [: TYPE] [{ ... }] */
static struct token *past_tag(struct declaration *declaration, struct token *keyword) {
    struct token *token = past_attributes(keyword + 1);
    token += is_identifier(token);
    if (token_is(keyword, "enum") && token_is(token, ":") && token[1].kind == TOKEN_WORD)
        token = span_find((struct span){token, declaration->span.end}, "{ ;");
    if (!token_is(token, "{")) return token;
    declaration->tag_body = token;
    return token_after(token);
}

static bool takes_parentheses(const struct token *word) {
    return token_is(word + 1, "(") && !token_is(word + 2, "*") &&
           (word->is_system_macro ||
            token_in(word, "typeof typeof_unqual __typeof__ __typeof _Atomic _BitInt _Alignas "
                           "alignas _Static_assert static_assert _Pragma"));
}

/* Without knowing the typedefs: a word is a specifier if it is the first that can be a type, or
 * if more of the declaration's own words follow it. */
static struct token *specifiers_end(struct declaration *declaration, struct span span) {
    bool has_type = false;
    struct token *token = past_attributes(span.first);
    for (; token < span.end && token->kind == TOKEN_WORD; token = past_attributes(token)) {
        bool is_typeof = token_in(token, "typeof __typeof__ __typeof");
        struct token *next = is_typeof || takes_parentheses(token) ? past_call(token) : token + 1;
        bool more_follows = next < span.end && ((next->kind == TOKEN_WORD && !is_attribute(next)) ||
                                                token_is(next, "*"));
        if (token_in(token, "struct union enum")) next = past_tag(declaration, token);
        if (has_type && is_identifier(token) && !more_follows) break;
        has_type |= !is_qualifier(token) || next > token + 1;
        token = next;
    }
    return token < span.end ? token : span.end;
}

static struct declarator *parse_declarator(struct arena *arena, struct span span) {
    struct declarator *declarator = NEW(arena, struct declarator);
    struct token *equals = span_find(span, "=");
    struct token *colon = span_find((struct span){span.first, equals}, ":");
    declarator->span = (struct span){span.first, colon};
    if (colon < equals) declarator->width = (struct span){colon + 1, equals};
    if (equals < span.end) declarator->initialiser = (struct span){equals + 1, span.end};
    struct token *token = past_attributes(span.first);
    while (token < colon && (token_in(token, "* (") || is_qualifier(token)))
        token = past_attributes(token + 1);
    if (token < colon && is_identifier(token)) declarator->name = token;
    return declarator;
}

struct declaration *parse_declaration(struct arena *arena, struct span span) {
    struct declaration *declaration = NEW(arena, struct declaration);
    declaration->span = (struct span){span.first, span.end + token_is(span.end, ";")};
    declaration->specifiers = (struct span){span.first, specifiers_end(declaration, span)};
    for (struct token *first = declaration->specifiers.end; first < span.end;) {
        struct token *comma = span_find((struct span){first, span.end}, ",");
        PUSH(arena, declaration->declarators, parse_declarator(arena, (struct span){first, comma}));
        LAST(declaration->declarators)->declaration = declaration;
        first = comma + 1;
    }
    return declaration;
}

struct token *declaration_start(struct token *token) {
    for (;;) {
        struct token *before = token - 1;
        bool follows_macro_line = before->is_system_macro && token->starts_line;
        if (before->kind == TOKEN_END || token_in(before, "; { }") || token->directives ||
            follows_macro_line)
            return token;
        token = before->match && before->match < before ? before->match : before;
    }
}

struct token *lacks_semicolon(const struct declaration *declaration) {
    struct span span = declaration->span;
    bool has_type = false;
    for (struct token *token = span.first; token < span.end; token = token_after(token)) {
        const struct token *before = token - 1;
        bool follows_name = is_identifier(before) && !before->is_system_macro &&
                            !before->construct && !token_in(before - 1, "struct union enum") &&
                            before > span.first;
        bool follows_value =
            token_in(before, "] }") || before->kind == TOKEN_NUMBER || before->kind == TOKEN_QUOTED;
        bool starts_another =
            is_type_keyword(token) ||
            token_in(token, "static extern typedef shared monitor entry condition "
                            "region parbegin parfor invariant discipline") ||
            (token_in(token, "init destroy") && token_is(token + 1, "{"));
        if (has_type && starts_another && token->starts_line && (follows_name || follows_value) &&
            !token_in(token + 1, "; , = ["))
            return token - 1;
        has_type |= token->kind == TOKEN_WORD && !is_qualifier(token);
    }
    return token_is(span.end - 1, ";") ? NULL : span.end - 1;
}

struct token *lvalue_end(struct token *first) {
    struct token *token = first;
    while (token_in(token, "* & ++ --") ||
           (token_is(token, "(") && !token_in(token->match + 1, "when do") &&
            (token->match[1].kind == TOKEN_WORD || token_in(token->match + 1, "* &"))))
        token = token_after(token);
    if (!is_identifier(token) && !token_is(token, "(")) return first;
    for (token = token_after(token);; token = token_after(token)) {
        if (token_in(token, ". ->") && token[1].kind == TOKEN_WORD)
            token++;
        else if (!token_in(token, "( [ ++ --"))
            return token;
    }
}

static struct token *past_semicolon(struct token *token) {
    while (token->kind != TOKEN_END && !token_in(token, "; }")) token = token_after(token);
    return token + token_is(token, ";");
}

/* Past what a statement can start with and still need a statement; `token` if nothing. */
static struct token *past_prefix(struct token *token) {
    if (token_in(token, "parbegin outside") && token_is(token + 1, "{")) return token + 1;
    if (token_in(token, "for while switch parfor") && token_is(token + 1, "("))
        return token_is(token_after(token + 1), ";") ? token : past_call(token);
    if (token->kind == TOKEN_WORD && token_is(token + 1, ":")) return token + 2;
    if (token_is(token, "case")) {
        while (token->kind != TOKEN_END && !token_in(token, ": }")) token = token_after(token);
        return token + token_is(token, ":");
    }
    if (token_is(token, "region")) {
        struct token *next = lvalue_end(token + 1);
        if (token_is(next, "when")) next = past_call(next);
        if (next > token + 1 && token_in(next, "{ do")) return next + token_is(next, "do");
    }
    /* A loop macro, such as LIST_FOREACH. */
    bool is_loop_macro = token->is_system_macro && token_is(token + 1, "(") &&
                         (token_is(past_call(token), "{") || past_call(token)->kind == TOKEN_WORD);
    return is_loop_macro ? past_call(token) : token;
}

struct token *statement_end(struct token *first) {
    for (;;) {
        struct token *next = past_prefix(first);
        if (next == first && token_is(first, "if") && token_is(first + 1, "(")) {
            next = statement_end(past_call(first));
            if (!token_is(next, "else")) return next;
            next++;
        }
        if (next == first) break;
        first = next;
    }
    if (token_is(first, "{")) return token_after(first);
    return past_semicolon(token_is(first, "do") ? statement_end(first + 1) : first);
}
