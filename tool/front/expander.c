#include "front/expander.h"

#include <string.h>

enum {
    SENTINELS = 8,
    ARGUMENT_DEPTH_LIMIT = 1000,
    EXPANSION_LIMIT = 4 << 20,
    /* Far from the values that the compiler gives to the uses of __COUNTER__ that remain. */
    FIRST_COUNTER = 100000
};

struct tokens {
    LIST(struct token) list;
    bool ends_in_space; /* something empty follows a space; only # can tell */
};

/* The tokens of a macro's replacement, or of an argument, that are still to be scanned. */
struct context {
    struct macro *macro;
    struct tokens tokens;
    size_t next;
};

struct expander {
    struct reader *reader;
    struct arena *arena;
    LIST(struct context) contexts;
    size_t floor; /* if not 0, an argument is being expanded, and its context is floor - 1 */
    unsigned depth, counter;
    size_t work;
    bool expands_system_macros, has_failed;
    bool owes_space; /* to the next token, for a macro that has ended in one */
    struct expansion *use;
    struct token name; /* of the outermost macro */
};

struct call {
    struct macro *macro;
    LIST(struct tokens) arguments;
    struct tokens *expanded; /* each argument, once it is needed */
    bool *is_expanded;
    bool omits_rest; /* not even a comma stands for the variable arguments */
};

static struct token next_expanded(struct expander *expander);

static void append(struct expander *expander, struct tokens *tokens, struct token token) {
    PUSH(expander->arena, tokens->list, token);
}

static void fail(struct expander *expander, const char *why) {
    if (expander->has_failed) return;
    expander->has_failed = true;
    diagnose(expander->reader->unit->diagnostics, SEVERITY_ERROR, expander->name.place, 0,
             arena_format(expander->arena, "macro '%s' %s", expander->name.text, why));
}

/* The innermost context with a token left; null if the next token comes from the file, or there
 * is none. */
static struct context *live_context(struct expander *expander) {
    while (expander->contexts.count) {
        struct context *context = &LAST(expander->contexts);
        if (context->next < context->tokens.list.count) return context;
        if (expander->contexts.count == expander->floor) break;
        if (context->macro) context->macro->is_busy = false;
        expander->owes_space |= context->tokens.ends_in_space;
        expander->contexts.count--;
    }
    return NULL;
}

static struct token next_raw(struct expander *expander) {
    struct context *context = live_context(expander);
    if (expander->has_failed || (!context && expander->floor)) return (struct token){.text = ""};
    struct token token =
        context ? context->tokens.list.items[context->next++] : reader_next(expander->reader);
    token.has_space_before |= expander->owes_space;
    expander->owes_space = false;
    if (!context && expander->use && token.place.source == expander->use->place.source)
        expander->use->place.end = token.place.end;
    struct macro *macro =
        token.kind == TOKEN_WORD ? macros_find(&expander->reader->macros, token.text) : NULL;
    token.is_system_macro = macro && macro->is_system;
    if (macro && macro->is_busy) token.is_painted = macro->was_painted = true;
    return token;
}

static bool is_at_parenthesis(struct expander *expander) {
    struct context *context = live_context(expander);
    if (context) return token_is(&context->tokens.list.items[context->next], "(");
    return !expander->floor && reader_is_at_parenthesis(expander->reader);
}

static void collect_arguments(struct expander *expander, struct call *call) {
    expander->reader->in_macro_call = true;
    next_raw(expander);
    PUSH(expander->arena, call->arguments, (struct tokens){0});
    for (unsigned depth = 0;;) {
        struct token token = next_raw(expander);
        if (token.kind == TOKEN_END) fail(expander, "lacks the ')' that ends its arguments");
        if (token.kind == TOKEN_END || (!depth && token_is(&token, ")"))) break;
        depth += token_is(&token, "(");
        depth -= token_is(&token, ")");
        bool in_rest =
            call->macro->is_variadic && call->arguments.count == call->macro->parameters.count;
        if (!depth && !in_rest && token_is(&token, ","))
            PUSH(expander->arena, call->arguments, (struct tokens){0});
        else
            append(expander, &LAST(call->arguments), token);
    }
    expander->reader->in_macro_call = false;
}

static bool fits(const struct call *call) {
    size_t given = call->arguments.count;
    size_t wanted = call->macro->parameters.count;
    if (!wanted) return given == 1 && !call->arguments.items[0].list.count;
    return given == wanted || (call->macro->is_variadic && given + 1 == wanted);
}

static struct tokens expand_all(struct expander *expander, struct tokens tokens) {
    struct tokens result = {0};
    if (expander->depth == ARGUMENT_DEPTH_LIMIT) fail(expander, "is nested over 1000 deep");
    if (expander->has_failed) return result;
    size_t outer_floor = expander->floor;
    PUSH(expander->arena, expander->contexts, (struct context){.tokens = tokens});
    size_t floor = expander->floor = expander->contexts.count;
    expander->depth++;
    for (struct token token; (token = next_expanded(expander)).kind != TOKEN_END;)
        append(expander, &result, token);
    result.ends_in_space = expander->owes_space;
    expander->owes_space = false;
    expander->depth--;
    expander->contexts.count = floor - 1;
    expander->floor = outer_floor;
    return result;
}

static struct token made_token(struct expander *expander, struct token token) {
    token.place = expander->name.place;
    token.is_from_macro_body = true;
    return token;
}

static void respell(struct expander *expander, struct token *old, const char *text) {
    struct lexer lexer = {expander->reader->macros.spellings,
                          .source = source_from_bytes(expander->arena, "", text, strlen(text))};
    struct token token = lex(&lexer);
    if (lexer.at < lexer.source->length)
        fail(expander, arena_format(expander->arena, "pastes '%s', which is not one token", text));
    token.has_space_before = old->has_space_before;
    *old = made_token(expander, token);
}

static const char *built_in_value(struct expander *expander, const struct token *token) {
    if (!token_in(token, "__LINE__ __FILE__ __COUNTER__")) return NULL;
    struct position position = source_position(token->place.source, token->place.start);
    if (expander->use) expander->use->pastes_counter |= token_is(token, "__COUNTER__");
    if (token_is(token, "__FILE__")) return quoted(expander->arena, position.path);
    return arena_format(expander->arena, "%u",
                        token_is(token, "__LINE__") ? position.line
                                                    : FIRST_COUNTER + expander->counter++);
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
    return made_token(expander, (struct token){.text = text.bytes, .kind = TOKEN_QUOTED});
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

static struct tokens substitute(struct expander *expander, struct call *call, struct span body);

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
    respell(expander, left,
            arena_format(expander->arena, "%s%s", as_written(left), as_written(right)));
}

static struct tokens substitute(struct expander *expander, struct call *call, struct span body) {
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

static void record_use(struct expander *expander, const struct token *name, struct macro *macro) {
    if (!expander->use) {
        expander->use = NEW(expander->arena, struct expansion);
        *expander->use = (struct expansion){name->text, .place = name->place};
        expander->name = *name;
        PUSH(expander->arena, expander->reader->unit->expansions, expander->use);
        expander->work = 0;
    }
    EACH (known, expander->use->macros) {
        if (known == macro) return;
    }
    PUSH(expander->arena, expander->use->macros, macro);
}

static void replace(struct expander *expander, const struct token *name, struct macro *macro) {
    record_use(expander, name, macro);
    struct call call = {.macro = macro};
    if (macro->is_function) collect_arguments(expander, &call);
    if (macro->is_function && !fits(&call))
        fail(expander, "is given the wrong number of arguments");
    if (expander->has_failed) return;
    call.omits_rest = call.arguments.count < macro->parameters.count;
    if (call.omits_rest) PUSH(expander->arena, call.arguments, (struct tokens){0});
    if (macro->parameters.count == 1 && !macros_find(&expander->reader->macros, "__STRICT_ANSI__"))
        call.omits_rest = !call.arguments.items[0].list.count;
    call.expanded = arena_alloc(expander->arena, call.arguments.count * sizeof *call.expanded);
    call.is_expanded = arena_alloc(expander->arena, call.arguments.count * sizeof(bool));

    struct span body = {macro->body.items, macro->body.count ? &LAST(macro->body) + 1 : NULL};
    struct tokens result = substitute(expander, &call, body);
    if (result.list.count)
        result.list.items[0].has_space_before |= name->has_space_before;
    else
        result.ends_in_space |= name->has_space_before;
    expander->work += result.list.count + 1;
    if (expander->work > EXPANSION_LIMIT) fail(expander, "expands to over four million tokens");
    macro->is_busy = true;
    PUSH(expander->arena, expander->contexts, (struct context){macro, .tokens = result});
}

/* Starts to replace `token` if it is the use of a macro. */
static bool try_replace(struct expander *expander, struct token *token) {
    if (token->kind != TOKEN_WORD || token->is_painted) return false;
    struct macro *macro = macros_find(&expander->reader->macros, token->text);
    if (macro ? macro->is_system : starts_with(token->text, "__")) {
        token->is_overdue = expander->floor && !expander->expands_system_macros;
        if (!expander->expands_system_macros) return false;
        const char *value = built_in_value(expander, token);
        if (value) respell(expander, token, value);
    }
    if (!macro || (macro->is_function && !is_at_parenthesis(expander))) return false;
    replace(expander, token, macro);
    return true;
}

static struct token next_expanded(struct expander *expander) {
    for (;;) {
        if (!live_context(expander) && !expander->floor) expander->use = NULL;
        struct token token = next_raw(expander);
        if (try_replace(expander, &token)) continue;
        token.expansion = expander->use;
        return token;
    }
}

static void link_to_tokens(struct span tokens) {
    for (struct token *token = tokens.first; token <= tokens.end; token++) {
        for (struct directive *directive = token->directives; directive;
             directive = directive->next)
            directive->before = token;
        if (!token->expansion) continue;
        if (token[-1].expansion != token->expansion) token->expansion->span.first = token;
        token->expansion->span.end = token + 1;
    }
}

void expand_unit(struct reader *reader) {
    struct unit *unit = reader->unit;
    struct expander expander = {.reader = reader, .arena = unit->arena};
    struct token sentinel = {.text = "", .place.source = unit->source};
    struct tokens all = {0};
    LIST(size_t) positions = {0}; /* of each expansion in `all` */
    for (size_t i = 0; i < SENTINELS; i++) append(&expander, &all, sentinel);
    do {
        struct token token = next_expanded(&expander);
        if (expander.has_failed) token = sentinel;
        while (positions.count < unit->expansions.count)
            PUSH(unit->arena, positions, all.list.count);
        struct expansion *previous = LAST(all.list).expansion;
        if (previous && previous != token.expansion)
            previous->place.source->claimed = previous->place.end;
        if (!previous || previous != token.expansion)
            reader_attach(reader, &token, token.expansion ? token.expansion->place : token.place);
        append(&expander, &all, token);
    } while (LAST(all.list).kind != TOKEN_END);
    sentinel.place = LAST(all.list).place;
    for (size_t i = 1; i < SENTINELS; i++) append(&expander, &all, sentinel);
    unit->tokens =
        (struct span){all.list.items + SENTINELS, all.list.items + all.list.count - SENTINELS};
    link_to_tokens(unit->tokens);
    for (size_t i = 0; i < unit->expansions.count; i++) {
        struct expansion *use = unit->expansions.items[i];
        struct token *position = all.list.items + positions.items[i];
        if (!use->span.first) use->span = (struct span){position, position};
    }
}
