/* A macro's body with its arguments in place: parameters, #, ## and __VA_OPT__. */
#include "front/expander.h"

#include <string.h>

static void append(struct expander *expander, struct tokens *tokens, struct token token) {
    PUSH(expander->arena, tokens->list, token);
}

static struct token made_token(struct expander *expander, struct token token) {
    token.place = expander->name.place;
    token.is_from_macro_body = true;
    return token;
}

void respell_token(struct expander *expander, struct token *old, const char *text) {
    struct lexer lexer = {expander->macros->spellings,
                          .source = source_from_bytes(expander->arena, "", text, strlen(text))};
    struct token token = lex(&lexer);
    if (lexer.at < lexer.source->length)
        expander_fail(expander,
                      arena_format(expander->arena, "pastes '%s', which is not one token", text));
    token.has_space_before = old->has_space_before;
    *old = made_token(expander, token);
}

/* Catches up on the system macros that the compiler would have expanded by now. */
static struct tokens as_spelt(struct expander *expander, struct tokens argument) {
    bool is_overdue = false;
    for (size_t i = 0; i < argument.list.count; i++)
        is_overdue |= argument.list.items[i].is_overdue;
    expander->use->quotes_arguments = true;
    if (!is_overdue) return argument;
    bool was_expanding = expander->expands_system_macros;
    expander->expands_system_macros = true;
    argument = expand_all(expander, argument);
    expander->expands_system_macros = was_expanding;
    return argument;
}

static struct token stringize(struct expander *expander, struct tokens argument) {
    struct buffer text = {.arena = expander->arena};
    buffer_put(&text, "\"");
    for (size_t i = 0; i < argument.list.count; i++) {
        const struct token *token = &argument.list.items[i];
        if (i && token->has_space_before) buffer_put(&text, " ");
        for (const char *at = as_written(token); *at; at++) {
            if (token->kind == TOKEN_QUOTED && (*at == '"' || *at == '\\')) buffer_put(&text, "\\");
            buffer_add(&text, at, 1);
        }
    }
    buffer_put(&text, "\"");
    return made_token(expander, (struct token){.text = intern(expander->macros->spellings,
                                                              text.bytes, text.length),
                                               .kind = TOKEN_QUOTED,
                                               .is_provisional = true});
}

static bool find_parameter(const struct call *call, const struct token *token, size_t *index) {
    for (*index = 0; token->kind == TOKEN_WORD && *index < call->macro->parameters.count; ++*index)
        if (token_is(token, call->macro->parameters.items[*index])) return true;
    return false;
}

static struct tokens expanded_argument(struct expander *expander, struct call *call, size_t index) {
    if (!call->is_expanded[index])
        call->expanded[index] = expand_all(expander, call->arguments.items[index]);
    call->is_expanded[index] = true;
    return call->expanded[index];
}

static struct tokens optional_part(struct expander *expander, struct call *call,
                                   struct span *body) {
    struct span inside = {body->first + 1, body->first + 1};
    for (unsigned depth = 1; inside.end < body->end; inside.end++) {
        depth += token_is(inside.end, "(");
        if (token_is(inside.end, ")") && !--depth) break;
    }
    body->first = inside.end + 1;
    bool has_rest = expanded_argument(expander, call, call->macro->parameters.count - 1).list.count;
    return has_rest ? substitute(expander, call, inside) : (struct tokens){0};
}

/* Takes one token of the body, or `#x` or `__VA_OPT__(...)`, and gives what replaces it. */
static struct tokens take_operand(struct expander *expander, struct call *call, struct span *body,
                                  bool follows_paste) {
    const struct token *token = body->first++;
    bool has_next = !span_is_empty(*body);
    struct tokens one = {0};
    size_t index = 0;
    if (call->macro->is_function && has_next && token_is(token, "#")) {
        append(expander, &one, stringize(expander, take_operand(expander, call, body, true)));
    } else if (call->macro->is_variadic && has_next && token_is(token, "__VA_OPT__")) {
        return optional_part(expander, call, body);
    } else if (!find_parameter(call, token, &index)) {
        append(expander, &one, made_token(expander, *token));
    } else if (follows_paste || (has_next && token_is(body->first, "##"))) {
        return as_spelt(expander, call->arguments.items[index]);
    } else {
        return expanded_argument(expander, call, index);
    }
    return one;
}

/* GNU's `, ## __VA_ARGS__` pastes nothing, and drops the comma if they are omitted. */
static bool is_comma_paste(const struct call *call, struct span body, const struct tokens *result) {
    return call->macro->is_variadic && result->list.count && token_is(&LAST(result->list), ",") &&
           token_is(body.first, LAST(call->macro->parameters));
}

static void paste(struct expander *expander, struct token *left, const struct token *right) {
    bool is_provisional = left->is_provisional || right->is_provisional;
    respell_token(expander, left,
                  arena_format(expander->arena, "%s%s", as_written(left), as_written(right)));
    left->is_provisional = is_provisional;
}

struct tokens substitute(struct expander *expander, struct call *call, struct span body) {
    struct tokens result = {0};
    const struct token *start = body.first;
    for (bool left_is_empty = true; !span_is_empty(body);) {
        result.ends_in_space |=
            body.first > start && body.first->has_space_before && !token_is(body.first, "##");
        bool pastes = token_is(body.first, "##") && body.first + 1 < body.end;
        body.first += pastes;
        bool is_list = pastes && is_comma_paste(call, body, &result);
        if (is_list && call->omits_rest) result.list.count--;
        struct tokens operand = take_operand(expander, call, &body, pastes);
        for (size_t i = 0; i < operand.list.count; i++) {
            struct token token = operand.list.items[i];
            if (!i && !is_list) token.has_space_before = result.ends_in_space;
            if (!i && pastes && !is_list && !left_is_empty && result.list.count)
                paste(expander, &LAST(result.list), &token);
            else
                append(expander, &result, token);
            result.ends_in_space = false;
        }
        result.ends_in_space |= operand.ends_in_space;
        left_is_empty = !operand.list.count && (!pastes || left_is_empty);
    }
    return result;
}
