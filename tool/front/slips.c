#include "front/slips.h"

#include "front/syntax.h"

#include <strings.h>

static bool opens_monitor(const struct token *brace) {
    if (!brace || !token_is(brace, "{") || brace->enclosing || !is_identifier(brace - 1))
        return false;
    return token_is(brace - 2, "monitor") ||
           (token_is(brace - 2, "type") && token_is(brace - 3, "monitor"));
}

static const char *slip_in_member(struct token *first) {
    if (token_in(first, "public private protected") && token_is(first + 1, ":"))
        return "a monitor has no sections: entries are public, and all else is private";
    if (token_in(first, "public private synchronized") && is_type_keyword(first + 1))
        return "write 'entry' before a function that others may call; all else is private";
    if (token_in(first, "hoare no_barging mesa") && token_is(first + 1, ";"))
        return "a discipline is stated with its keyword, as in 'discipline mesa;'";
    if (token_in(first, "procedure function") && token_is(first + 1, "entry") &&
        is_identifier(first + 2))
        return "a procedure is written as a C function: 'entry void NAME(PARAMETERS) { ... }'";
    if (is_type_keyword(first) && token_is(first + 1, "entry") && is_identifier(first + 2) &&
        token_is(first + 3, "("))
        return "'entry' comes first, before the result type";
    if (is_identifier(first) && token_is(first + 1, ":") && first[2].kind == TOKEN_WORD)
        return "the type comes before the name, as in 'condition c;' and 'int count;'";
    if (token_is(first, "condition") && is_identifier(first + 1) && is_identifier(first + 2) &&
        token_in(first + 3, "; ,") && !first[2].starts_line)
        return "the names of conditions are separated by commas";
    struct token *list = span_find((struct span){first, first->enclosing->match}, "( ; = {");
    if (token_is(list, "(") && is_identifier(list + 1) && token_in(list + 2, ", )") &&
        !list[-1].is_system_macro && !is_attribute(list - 1) && list > first + 1 &&
        token_in(list->match + 1, "{ when"))
        return "each parameter needs a type and a name, as in 'int x'";
    if (is_identifier(first) && token_is(first + 1, ","))
        return "the type comes before the names, as in 'condition a, b;'";
    bool is_constructor = first->text == first->enclosing[-1].text && token_is(first + 1, "(");
    if (token_is(first, "{") || (is_identifier(first) && token_in(first + 1, "= ++ +=")) ||
        is_constructor)
        return "statements that set up the state go in 'init { ... }'";
    return NULL;
}

static bool starts_member(const struct token *token) {
    if (!opens_monitor(token->enclosing) || token == token->enclosing->match) return false;
    return token_in(token - 1, "{ ;") ||
           (token_is(token - 1, "}") && token_is(token[-1].match - 1, ")"));
}

static bool has_entry(struct token *brace) {
    if (!token_is(brace, "{")) return false;
    struct token *entry = span_find(span_inside(brace), "entry");
    return entry < brace->match && is_type_keyword(entry + 1);
}

static const char *slip_at_file_scope(struct token *first) {
    if (token_is(first - 1, "}") && opens_monitor(first[-1].match) && is_identifier(first) &&
        token_in(first + 1, "; ,"))
        return "no name follows a monitor's '}'; for several instances, define a 'monitor type' "
               "and declare them apart";
    if (is_type_keyword(first) && first[1].is_system_macro && token_in(first + 1, "P V") &&
        token_is(first + 2, "(") && token_is(first[2].match + 1, "{"))
        return "'P' and 'V' are the operations on a semaphore; give this function another name";
    if (!token_is(first, "monitor")) {
        if (is_identifier(first) && has_entry(first + 1))
            return "expected 'monitor' before this name";
        bool is_misspelt = (is_identifier(first) || token_is(first, "struct")) &&
                           strcasecmp(first->text, "monitor") != 0 && is_identifier(first + 1) &&
                           has_entry(first + 2);
        return is_misspelt ? "only a monitor has entries; write 'monitor' here" : NULL;
    }
    if (token_is(first + 1, "{")) return "a monitor needs a name";
    if (token_is(first + 2, "(") && has_entry(first[2].match + 1))
        return "a monitor has no parentheses after its name; a type's parameters go in 'init(...)'";
    if (token_in(first + 2, "; : =") && has_entry(first + 3))
        return "a monitor's '{' comes directly after its name";
    return NULL;
}

static bool may_be_declared(const struct token *word) {
    for (const struct token *other = word - 1; other->kind != TOKEN_END; other--)
        if (other->text == word->text && !starts_statement(other)) return true;
    return false;
}

/* parbegin a(); b(); parend    parbegin(a, b); */
static bool is_undeclared_start(struct token *word) {
    bool lists_calls = word[1].kind == TOKEN_WORD && token_is(word + 2, "(");
    bool is_call = token_is(word + 1, "(") && span_find(span_inside(word + 1), ",") < word[1].match;
    return (lists_calls || is_call) && !word->is_system_macro && !may_be_declared(word);
}

static const char *slip_in_statement(struct token *token) {
    /* libclang would take the brace for part of the statement, and lose its way. */
    if (token_in(token, "if while for switch") && token_is(token + 1, "}") &&
        !is_in_system_macro(token))
        return "this statement needs its parentheses and a body";
    if (token_is(token, "region") && token_is(token + 1, "{"))
        return "a region names the shared object that it locks: 'region OBJECT { ... }'";
    if (token_is(token, "region") && is_identifier(token + 1) && token_is(token + 2, "await") &&
        token_is(token + 3, "("))
        return "the guard before a region's body is written 'when (GUARD)'";
    if (token_in(token, "cobegin parbegin") && is_undeclared_start(token))
        return "statements that run together are written 'parbegin { S1 S2 }'";
    if (token_is(token, "cobegin") && token_is(token + 1, "{"))
        return "statements that run together are written 'parbegin { S1 S2 }'";
    if (token_is(token, "parfor") && token_is(token + 1, "(") && is_type_keyword(token + 2) &&
        span_find(span_inside(token + 1), ";") == token[1].match)
        return "the three parts of 'parfor' are separated by ';', as in 'for'";
    return NULL;
}

static const char *slip_at(struct token *token) {
    if (starts_member(token)) return slip_in_member(token);
    if (!token->enclosing && (token[-1].kind == TOKEN_END || token_in(token - 1, "; }")))
        return slip_at_file_scope(token);
    /* struct __attribute__((packed)) region { */
    bool follows_attribute = token_is(token - 1, ")") && is_attribute(token[-1].match - 1);
    return starts_statement(token) && !follows_attribute ? slip_in_statement(token) : NULL;
}

void report_slips(struct unit *unit) {
    for (struct token *token = unit->tokens.first; token < unit->tokens.end; token++) {
        const char *slip =
            token->kind == TOKEN_WORD || token_is(token, "{") ? slip_at(token) : NULL;
        if (slip) report_error(unit, span_of(token), "%s", slip);
    }
}
