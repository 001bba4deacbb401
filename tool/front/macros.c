#include "front/macros.h"

#include "support/buffer.h"

#include <string.h>

struct pushed_macro {
    const char *name;
    struct macro *macro;
};

static void set_macro(struct macros *macros, const char *name, struct macro *macro,
                      struct directive *cause) {
    struct arena *arena = macros->spellings->arena;
    struct macro *old = table_get(&macros->current, name);
    if (old && old != macro) old->ended_by = cause;
    table_set(arena, &macros->current, name, macro);
    if (macro) table_set(arena, macros->ever, name, macro);
}

/* NAME [(PARAMETERS)] BODY */
static void parse(struct arena *arena, struct macro *macro, const struct token *words,
                  size_t count) {
    size_t at = 1;
    macro->is_parsed = true;
    macro->is_function = count > 1 && token_is(&words[1], "(") && !words[1].has_space_before;
    for (bool open = macro->is_function; open && at < count; at++) {
        open = !token_is(&words[at], ")");
        if (words[at].kind == TOKEN_WORD) PUSH(arena, macro->parameters, words[at].text);
        if (!token_is(&words[at], "...")) continue;
        macro->is_variadic = true;
        if (words[at - 1].kind != TOKEN_WORD) PUSH(arena, macro->parameters, "__VA_ARGS__");
    }
    for (; at < count; at++) PUSH(arena, macro->body, words[at]);
}

void macros_take_line(struct macros *macros, const char *line, bool is_system) {
    struct arena *arena = macros->spellings->arena;
    const char *definition = strchr(line, ' ') + 1;
    const char *name = arena_copy(arena, definition, strcspn(definition, " (\n"));
    struct macro *macro = NULL;
    if (starts_with(line, "#define")) {
        macro = NEW(arena, struct macro);
        *macro = (struct macro){.name = name, .definition = definition, .is_system = is_system};
    }
    set_macro(macros, name, macro, NULL);
}

static void take_pragma(struct macros *macros, struct directive *pragma) {
    struct arena *arena = macros->spellings->arena;
    const struct token *words = pragma->words.items;
    if (pragma->words.count < 4 || words[3].kind != TOKEN_QUOTED) return;
    const char *name = arena_copy(arena, words[3].text + 1, strlen(words[3].text) - 2);
    if (token_is(&words[1], "push_macro")) {
        struct pushed_macro *pushed = NEW(arena, struct pushed_macro);
        *pushed = (struct pushed_macro){name, table_get(&macros->current, name)};
        PUSH(arena, macros->pushed, pushed);
    }
    for (size_t i = macros->pushed.count; i-- && token_is(&words[1], "pop_macro");) {
        struct pushed_macro *pushed = macros->pushed.items[i];
        if (strcmp(pushed->name, name) != 0) continue;
        set_macro(macros, name, pushed->macro, pragma);
        pushed->name = "";
        return;
    }
}

void macros_take_directive(struct macros *macros, struct directive *directive) {
    if (directive->words.count < 2) return;
    const struct token *name = &directive->words.items[1];
    if (directive->kind == DIRECTIVE_PRAGMA) take_pragma(macros, directive);
    if (directive->kind == DIRECTIVE_UNDEF) set_macro(macros, name->text, NULL, directive);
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
        parse(arena, macro, text.tokens.items, text.tokens.count);
    }
    return macro;
}
