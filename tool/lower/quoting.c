#include "lower/quoting.h"

#include "lower/names.h"

#include <string.h>

static bool changes(struct lowering *lowering, struct span span) {
    for (struct token *token = span.first; token < span.end; token++)
        if (lowering->hooks[token - lowering->unit->tokens.first] || respell(lowering, token))
            return true;
    return false;
}

static bool definition_has(const struct lowering *lowering, const struct token *name,
                           const char *word) {
    const struct macro *macro = table_get(&lowering->unit->macros, name->text);
    return macro && macro->definition && strstr(macro->definition, word);
}

static void put_assertion(struct lowering *lowering, struct span test) {
    put(lowering, "assert(MONC_AS_WRITTEN(");
    render(lowering, test);
    put(lowering, ", %s))", quoted(lowering->arena, span_text(lowering->arena, test)));
}

static void put_semaphore_operation(struct lowering *lowering, struct token *name,
                                    struct span semaphore) {
    put(lowering, "monc_semaphore_%s(MONC_SEMAPHORE(", name->text);
    render(lowering, semaphore);
    put(lowering, ")");
    render(lowering, (struct span){semaphore.end, name[1].match});
    put(lowering, ", %s)", site(lowering, span_text(lowering->arena, semaphore), NULL));
}

bool render_quoting_macro(struct lowering *lowering, struct span rest) {
    struct token *name = rest.first;
    /* Output without #line is for reading. */
    if (!name->is_system_macro || lowering->options.no_lines || !token_is(name + 1, "("))
        return false;
    if (!token_in(name, "assert P V try_P P_for") || name[1].match >= rest.end) return false;
    struct span argument = {name + 2, span_find(span_inside(name + 1), ",")};
    if (!changes(lowering, argument)) return false;
    if (definition_has(lowering, name, "__assert_fail") && argument.end == name[1].match)
        put_assertion(lowering, argument);
    else if (definition_has(lowering, name, "MONC_SEMAPHORE"))
        put_semaphore_operation(lowering, name, argument);
    else
        return false;
    return true;
}
