#include "lower/names.h"

#include "lower/effects.h"
#include "lower/outline.h"
#include "lower/region.h"
#include "lower/textbook.h"

#include <stdlib.h>

const char *public_name(struct lowering *lowering, const struct function *function) {
    return FORMAT(lowering, "%s_%s", function->monitor->name, function->name);
}

const char *private_name(struct lowering *lowering, const struct monitor *monitor,
                         const char *name) {
    return FORMAT(lowering, "monc_%s__%s", monitor->name, name);
}

const char *instance_name(struct lowering *lowering, const struct monitor *monitor) {
    if (monitor->is_type) return variable_name(lowering, monitor->self);
    return monitor_facts(lowering, monitor)->is_name_hidden
               ? FORMAT(lowering, "monc_the_%s", monitor->name)
               : monitor->name;
}

const char *state_name(struct lowering *lowering, const struct monitor *monitor, const char *name) {
    return FORMAT(lowering, "%s%s%s", instance_name(lowering, monitor),
                  monitor->is_type ? "->" : ".", name);
}

const char *monitor_lock(struct lowering *lowering, const struct monitor *monitor) {
    return FORMAT(lowering, "&%s", state_name(lowering, monitor, "monc_lock"));
}

const char *runtime(struct lowering *lowering, const char *name, const struct monitor *monitor) {
    if (monitor && monitor->discipline != DISCIPLINE_HOARE) {
        const char *special = FORMAT(lowering, "%s_%s", name, discipline_name(monitor->discipline));
        if (lowering->options.textbook ? textbook_has_part(special)
                                       : starts_with(name, "monc_signal"))
            name = special;
    }
    table_set(lowering->arena, &lowering->used, name, name);
    return name;
}

const char *site(struct lowering *lowering, const char *owner, const char *part) {
    const char *name = part ? FORMAT(lowering, "%s.%s", owner, part) : owner;
    return FORMAT(lowering, "MONC_AT(%s)", quoted(lowering->arena, name));
}

const char *shifted_number(struct arena *arena, const struct token *token, unsigned added) {
    const struct token *list = token->enclosing;
    if (!added || token->kind != TOKEN_NUMBER || token_is(token, "0") || !list || !list->enclosing)
        return NULL;
    bool counts_parameters = token_in(
        list - 1,
        "nonnull __nonnull__ format __format__ format_arg __format_arg__ alloc_size __alloc_size__ "
        "alloc_align __alloc_align__ access __access__");
    return counts_parameters ? arena_format(arena, "%lu", strtoul(token->text, NULL, 0) + added)
                             : NULL;
}

static const char *respell_member(struct lowering *lowering, const struct token *token) {
    const struct symbol *member = token->symbol;
    const struct monitor *monitor = member->monitor;
    if (member == monitor->self) return instance_name(lowering, monitor);
    if (token == member->token) return NULL;
    if (member->kind == SYMBOL_STATE) return state_name(lowering, monitor, member->name);
    return private_name(lowering, monitor, member->name);
}

/* `*n` reads better than `(*n)`, where nothing can bind to it more tightly. */
static const char *respell_local(struct lowering *lowering, const struct token *token) {
    const char *name = variable_name(lowering, token->symbol);
    if (*name != '(') return NULL;
    bool is_safe = !token_in(token + 1, "[ ( . -> ++ --") && !token_in(token - 1, "/ * &") &&
                   !token->expansion && !(token->enclosing && token->enclosing[-1].is_system_macro);
    return is_safe ? FORMAT(lowering, "*%s", token->text) : name;
}

const char *respell(struct lowering *lowering, const struct token *token) {
    const struct symbol *symbol = token->symbol;
    if (token->construct && token->construct->kind == CONSTRUCT_CONDITION_TYPE)
        return "monc_condition";
    if (lowering->outline && token_in(token, "__func__ __FUNCTION__ __PRETTY_FUNCTION__"))
        return quoted(lowering->arena, lowering->function->name);
    if (lowering->out->is_flat && token_is(token, "__LINE__"))
        return line_number_text(lowering->arena, token);
    if (!symbol) return shifted_number(lowering->arena, token, lowering->added_parameters);
    if (symbol->kind == SYMBOL_FIELD) return NULL;
    if (symbol->monitor)
        return token_in(token - 1, ". ->") ? NULL : respell_member(lowering, token);
    if (symbol->kind == SYMBOL_BARE_FIELD)
        return FORMAT(lowering, "%s.%s", locked_object(lowering, symbol->region), symbol->name);
    const struct monitor *monitor = symbol->type->monitor;
    if (monitor && !monitor->is_type && !symbol->owner &&
        monitor_facts(lowering, monitor)->is_name_hidden)
        return instance_name(lowering, monitor);
    return lowering->outline && symbol->owner ? respell_local(lowering, token) : NULL;
}
