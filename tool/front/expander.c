#include "front/expander.h"

#include "front/system_macros.h"

#include <assert.h>
#include <string.h>

enum { ARGUMENT_DEPTH_LIMIT = 1000, EXPANSION_LIMIT = 4 << 20 };

/* The tokens of a macro's replacement, or of an argument, that are still to be scanned. */
struct context {
    struct macro *macro;
    struct tokens tokens;
    size_t next;
};

static void append(struct expander *expander, struct tokens *tokens, struct token token) {
    PUSH(expander->arena, tokens->list, token);
}

static void open_context(struct expander *expander, struct macro *macro, struct tokens tokens) {
    PUSH(expander->arena, expander->contexts, (struct context){macro, .tokens = tokens});
}

void expander_fail(struct expander *expander, const char *why) {
    if (expander->has_failed) return;
    expander->has_failed = true;
    if (!expander->reader) return;
    struct unit *unit = expander->reader->unit;
    diagnose(unit->diagnostics, SEVERITY_ERROR, expander->name.place, 0,
             arena_format(unit->arena, "macro '%s' %s", expander->name.text, why));
}

static void close_contexts(struct expander *expander, size_t kept) {
    for (; expander->contexts.count > kept; expander->contexts.count--)
        if (LAST(expander->contexts).macro) LAST(expander->contexts).macro->is_busy = false;
}

/* The innermost context with a token left; null if the next token comes from the file, or there
 * is none. */
static struct context *live_context(struct expander *expander) {
    while (expander->contexts.count) {
        struct context *context = &LAST(expander->contexts);
        if (context->next < context->tokens.list.count) return context;
        if (expander->contexts.count == expander->floor) break;
        expander->owes_space |= context->tokens.ends_in_space;
        close_contexts(expander, expander->contexts.count - 1);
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
        token.kind == TOKEN_WORD ? macros_find(expander->macros, token.text) : NULL;
    token.is_system_macro = macro && macro->is_system;
    if (macro && macro->is_busy) {
        token.is_painted = true;
        macro->was_painted |= expander->reader != NULL;
    }
    return token;
}

static bool is_at_parenthesis(struct expander *expander) {
    struct context *context = live_context(expander);
    if (context) return token_is(&context->tokens.list.items[context->next], "(");
    return !expander->floor && reader_is_at_parenthesis(expander->reader);
}

static void collect_arguments(struct expander *expander, struct call *call) {
    if (expander->reader) expander->reader->in_macro_call = true;
    next_raw(expander);
    PUSH(expander->arena, call->arguments, (struct tokens){0});
    for (unsigned depth = 0;;) {
        struct token token = next_raw(expander);
        if (token.kind == TOKEN_END)
            expander_fail(expander, "lacks the ')' that ends its arguments");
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
    if (expander->reader) expander->reader->in_macro_call = false;
}

static bool fits(const struct call *call) {
    size_t given = call->arguments.count;
    size_t wanted = call->macro->parameters.count;
    if (!wanted) return given == 1 && !call->arguments.items[0].list.count;
    return given == wanted || (call->macro->is_variadic && given + 1 == wanted);
}

struct tokens expand_all(struct expander *expander, struct tokens tokens) {
    struct tokens result = {0};
    if (expander->depth == ARGUMENT_DEPTH_LIMIT)
        expander_fail(expander, "is nested over 1000 deep");
    if (expander->has_failed) return result;
    size_t outer_floor = expander->floor;
    open_context(expander, NULL, tokens);
    size_t floor = expander->floor = expander->contexts.count;
    expander->depth++;
    for (struct token token; (token = expander_next(expander)).kind != TOKEN_END;)
        append(expander, &result, token);
    result.ends_in_space = expander->owes_space;
    expander->owes_space = false;
    expander->depth--;
    close_contexts(expander, floor - 1);
    expander->floor = outer_floor;
    return result;
}

static void record_use(struct expander *expander, const struct token *name, struct macro *macro) {
    if (!expander->use) {
        assert(expander->reader);
        struct unit *unit = expander->reader->unit;
        expander->use = NEW(unit->arena, struct expansion);
        *expander->use = (struct expansion){name->text, .place = name->place};
        expander->name = *name;
        PUSH(unit->arena, unit->expansions, expander->use);
        expander->work = 0;
    }
    if (!macro || !expander->reader) return;
    expander->use->is_embedded |= macro->defined_by && macro->defined_by->kind == DIRECTIVE_EMBED;
    EACH (known, expander->use->macros) {
        if (known == macro) return;
    }
    PUSH(expander->reader->unit->arena, expander->use->macros, macro);
}

static void replace(struct expander *expander, const struct token *name, struct macro *macro) {
    record_use(expander, name, macro);
    struct call call = {.macro = macro};
    if (macro->is_function) collect_arguments(expander, &call);
    if (macro->is_function && !fits(&call))
        expander_fail(expander, "is given the wrong number of arguments");
    if (expander->has_failed) return;
    call.omits_rest = call.arguments.count < macro->parameters.count;
    if (call.omits_rest) PUSH(expander->arena, call.arguments, (struct tokens){0});
    if (macro->parameters.count == 1 && !macros_find(expander->macros, "__STRICT_ANSI__"))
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
    if (expander->work > EXPANSION_LIMIT)
        expander_fail(expander, "expands to over four million tokens");
    macro->is_busy = true;
    open_context(expander, macro, result);
}

/* An expander that reads no file, reports nothing, and leaves no trace in the unit. */
static struct expander side_expander(struct macros *macros, struct arena *arena,
                                     struct token name) {
    return (struct expander){
        .macros = macros, .arena = arena, .use = NEW(arena, struct expansion), .name = name};
}

/* Adds tokens to a macro's call, and says whether its `)` was among them. */
static bool extend_call(struct expander *expander, struct tokens *call, struct span more,
                        unsigned *depth) {
    for (const struct token *token = more.first; token && token < more.end; token++) {
        append(expander, call, *token);
        *depth += token_is(token, "(");
        *depth -= token_is(token, ")");
        if (!*depth) return true;
    }
    return false;
}

static struct span span_of_tokens(struct tokens tokens) {
    if (!tokens.list.count) return (struct span){0};
    return (struct span){tokens.list.items, tokens.list.items + tokens.list.count};
}

/* The parentheses that come next and all between them, which stay to be read. */
static struct tokens peek_at_call(struct expander *expander) {
    struct tokens call = {0};
    unsigned depth = 0;
    size_t lowest = expander->floor ? expander->floor - 1 : 0;
    for (size_t i = expander->contexts.count; i-- > lowest;) {
        const struct context *context = &expander->contexts.items[i];
        struct span rest = span_of_tokens(context->tokens);
        if (rest.first) rest.first += context->next;
        if (extend_call(expander, &call, rest, &depth)) return call;
    }
    if (!expander->floor)
        extend_call(expander, &call, reader_rest_of_file(expander->reader), &depth);
    return call;
}

/* The user's macros in the arguments of a system macro are expanded before that macro is, which
 * is not the order of C. Tries that out, to see whether the order matters. */
static bool order_matters(struct expander *expander, const struct token *name,
                          struct macro *macro) {
    if (!macro->is_function || !expander->reader || !is_at_parenthesis(expander)) return false;
    struct tokens call = peek_at_call(expander);
    if (!holds_expanded_macro(expander->macros, span_of_tokens(call))) return false;
    struct expander trial = side_expander(expander->macros, expander->arena, *name);
    struct tokens expanded = expand_all(&trial, call);
    return trial.has_failed ||
           needs_arguments_as_written(expander->macros, macro, span_of_tokens(call),
                                      span_of_tokens(expanded));
}

/* A value of the right kind is enough for most, since the C compiler's spelling replaces it. */
static const char *built_in_value(struct expander *expander, const struct token *token) {
    struct position position = source_position(token->place.source, token->place.start);
    switch (built_in_of(token)) {
    case BUILT_IN_COUNTER: return arena_format(expander->arena, "%u", expander->macros->counter);
    case BUILT_IN_LINE: return arena_format(expander->arena, "%u", position.line);
    case BUILT_IN_FILE: return quoted(expander->arena, position.path);
    case BUILT_IN_NUMBER: return "0";
    case BUILT_IN_STRING: return "\"\"";
    default: return NULL;
    }
}

static void replace_built_in(struct expander *expander, struct token *token) {
    const char *value = built_in_value(expander, token);
    if (!value) return;
    respell_token(expander, token, value);
    token->is_provisional = true;
}

/* Moved code would be counted in another order, so the output gets the values themselves. */
static void replace_counter(struct expander *expander, struct token *token) {
    record_use(expander, token, NULL);
    replace_built_in(expander, token);
    if (!expander->reader) return;
    expander->macros->counter++;
    expander->use->counter_values++;
}

/* Whether the macro is left for libclang and the C compiler to expand. */
static bool stays_closed(struct expander *expander, const struct token *name, struct macro *macro) {
    if (expander->expands_system_macros || monc_expands(expander->macros, macro)) return false;
    return !order_matters(expander, name, macro);
}

/* Starts to replace `token` if it is the use of a macro. */
static bool try_replace(struct expander *expander, struct token *token) {
    if (token->kind != TOKEN_WORD || token->is_painted) return false;
    struct macro *macro = macros_find(expander->macros, token->text);
    enum built_in built_in = macro ? BUILT_IN_NONE : built_in_of(token);
    token->is_overdue = false;
    if (built_in == BUILT_IN_COUNTER)
        replace_counter(expander, token);
    else if (built_in && expander->expands_system_macros)
        replace_built_in(expander, token);
    else if (built_in || (macro && stays_closed(expander, token, macro)))
        token->is_overdue = expander->floor != 0;
    else if (macro && (!macro->is_function || is_at_parenthesis(expander))) {
        replace(expander, token, macro);
        return true;
    }
    return false;
}

static void end_use(struct expander *expander) {
    expander->use = NULL;
    expander->contexts.items = NULL;
    arena_clear(expander->arena);
}

struct token expander_next(struct expander *expander) {
    for (;;) {
        if (!live_context(expander) && !expander->floor) end_use(expander);
        struct token token = next_raw(expander);
        if (try_replace(expander, &token)) continue;
        token.expansion = expander->use;
        return token;
    }
}

struct span expand_first_fully(struct macros *macros, struct arena *arena, struct span *rest) {
    assert(!span_is_empty(*rest));
    struct expander expander = side_expander(macros, arena, *rest->first);
    expander.expands_system_macros = true;
    open_context(&expander, NULL,
                 (struct tokens){.list = {rest->first, (size_t)(rest->end - rest->first)}});
    expander.floor = 1;
    struct tokens result = {0};
    do {
        struct token token = next_raw(&expander);
        if (!try_replace(&expander, &token) && token.kind != TOKEN_END)
            append(&expander, &result, token);
    } while (live_context(&expander) && expander.contexts.count > 1 && !expander.has_failed);
    rest->first += expander.contexts.items[0].next;
    close_contexts(&expander, 0);
    return span_of_tokens(result);
}
