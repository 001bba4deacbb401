#include "front/macros.h"

#include "support/buffer.h"

#include <string.h>

struct pushed_macro {
    const char *name;
    struct macro *macro;
};

static void set_macro(struct macros *macros, const char *name, struct macro *macro,
                      struct directive *cause) {
    struct arena *scratch = macros->spellings->scratch;
    struct macro *old = table_get(&macros->current, name);
    if (old && old != macro) old->ended_by = cause;
    table_set(scratch, &macros->current, name, macro);
    if (macro) table_set(macros->spellings->arena, macros->ever, name, macro);
    PUSH(scratch, macros->history, (struct macro_event){macros->now, name, macro});
}

void macros_rewind(struct macros *macros) {
    macros->current = (struct table){0};
    macros->replayed = 0;
}

void macros_replay_to(struct macros *macros, size_t time) {
    for (; macros->replayed < macros->history.count; macros->replayed++) {
        struct macro_event event = macros->history.items[macros->replayed];
        if (event.time > time) return;
        table_set(macros->spellings->scratch, &macros->current, event.name, event.macro);
    }
}

/* NAME [(PARAMETERS)] BODY */
static void parse(struct arena *arena, struct macro *macro, struct token *words, size_t count) {
    size_t at = 1;
    macro->is_parsed = true;
    if (!count) return;
    macro->is_function = count > 1 && token_is(&words[1], "(") && !words[1].has_space_before;
    for (bool open = macro->is_function; open && at < count; at++) {
        open = !token_is(&words[at], ")");
        if (words[at].kind == TOKEN_WORD) PUSH(arena, macro->parameters, words[at].text);
        if (!token_is(&words[at], "...")) continue;
        macro->is_variadic = true;
        if (words[at - 1].kind != TOKEN_WORD) PUSH(arena, macro->parameters, "__VA_ARGS__");
    }
    macro->body.items = words + at;
    macro->body.count = count - at;
}

static void push_macro(struct macros *macros, const char *name) {
    struct pushed_macro *pushed = NEW(macros->spellings->scratch, struct pushed_macro);
    *pushed = (struct pushed_macro){name, table_get(&macros->current, name)};
    PUSH(macros->spellings->scratch, macros->pushed, pushed);
}

static void pop_macro(struct macros *macros, const char *name, struct directive *cause) {
    for (size_t i = macros->pushed.count; i--;) {
        struct pushed_macro *pushed = macros->pushed.items[i];
        if (strcmp(pushed->name, name) != 0) continue;
        set_macro(macros, name, pushed->macro, cause);
        pushed->name = "";
        return;
    }
}

static struct macro *new_listed_macro(struct macros *macros, const struct listed_macro *listed) {
    struct macro *macro = NEW(macros->spellings->arena, struct macro);
    *macro = (struct macro){listed->name, listed->definition,
                            .is_system = listed->origin != ORIGIN_USER, .origin = listed->origin};
    return macro;
}

void macros_take_listed(struct macros *macros, const struct listed_macro *listed) {
    switch (listed->change) {
    case MACRO_DEFINE:
        set_macro(macros, listed->name, new_listed_macro(macros, listed), NULL);
        break;
    case MACRO_UNDEF: set_macro(macros, listed->name, NULL, NULL); break;
    case MACRO_PUSH: push_macro(macros, listed->name); break;
    case MACRO_POP: pop_macro(macros, listed->name, NULL); break;
    }
}

/* pragma push_macro ( "NAME" ) */
static void take_pragma(struct macros *macros, struct directive *pragma) {
    const struct token *words = pragma->words.items;
    if (pragma->words.count < 4 || words[3].kind != TOKEN_QUOTED) return;
    const char *name = intern(macros->spellings, words[3].text + 1, strlen(words[3].text) - 2);
    if (token_is(&words[1], "push_macro")) push_macro(macros, name);
    if (token_is(&words[1], "pop_macro")) pop_macro(macros, name, pragma);
}

struct directive *macros_take_pragma_operator(struct macros *macros, const struct token *literal) {
    if (!strstr(literal->text, "_macro")) return NULL;
    struct buffer line = {.arena = macros->spellings->scratch};
    buffer_put(&line, "#pragma ");
    for (const char *at = strchr(literal->text, literal->text[strlen(literal->text) - 1]) + 1;
         at[0] && at[1]; at++) {
        if (at[0] == '\\' && (at[1] == '"' || at[1] == '\\')) at++;
        buffer_add(&line, at, 1);
    }
    struct source *source =
        source_from_bytes(macros->spellings->arena, "", line.bytes, line.length);
    struct directive *pragma = lex_file(macros->spellings, source).directives.items[0];
    pragma->place = literal->place;
    take_pragma(macros, pragma);
    return pragma;
}

void macros_take_directive(struct macros *macros, struct directive *directive) {
    if (directive->words.count < 2) return;
    struct token *name = &directive->words.items[1];
    if (directive->kind == DIRECTIVE_PRAGMA) take_pragma(macros, directive);
    if (directive->kind == DIRECTIVE_UNDEF) set_macro(macros, name->text, NULL, directive);
    if (directive->kind == DIRECTIVE_EMBED && directive->macro)
        set_macro(macros, directive->macro->name, directive->macro, NULL);
    if (directive->kind != DIRECTIVE_DEFINE) return;
    directive->macro = NEW(macros->spellings->arena, struct macro);
    *directive->macro = (struct macro){.name = name->text, .defined_by = directive};
    parse(macros->spellings->arena, directive->macro, name, directive->words.count - 1);
    set_macro(macros, name->text, directive->macro, directive);
}

struct macro *macros_find(struct macros *macros, const char *name) {
    struct macro *macro = table_get(&macros->current, name);
    if (macro && !macro->is_parsed) {
        struct arena *arena = macros->spellings->arena;
        struct lexed_file text = lex_file(
            macros->spellings, source_from_bytes(arena, "<command line>", macro->definition,
                                                 strlen(macro->definition)));
        SEAL(arena, text.tokens);
        parse(arena, macro, text.tokens.items, text.tokens.count);
    }
    return macro;
}
