#include "lower/names.h"

#include "lower/pieces.h"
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
    bool is_hidden = plan_of_monitor(lowering->plan, monitor)->is_name_hidden;
    if (monitor->is_type) return is_hidden ? "monc_self" : "self";
    return is_hidden ? FORMAT(lowering, "monc_the_%s", monitor->name) : monitor->name;
}

const char *state_name(struct lowering *lowering, const struct monitor *monitor, const char *name) {
    return FORMAT(lowering, "%s%s%s", instance_name(lowering, monitor),
                  monitor->is_type ? "->" : ".", name);
}

const char *monitor_lock(struct lowering *lowering, const struct monitor *monitor) {
    return FORMAT(lowering, "&%s", state_name(lowering, monitor, "monc_lock"));
}

const char *lock_name(struct lowering *lowering, const struct symbol *variable) {
    bool hides_another =
        variable->owner && !variable->is_extern &&
        (variable->namesake || table_get(&lowering->unit->file_scope, variable->name));
    if (!hides_another) return FORMAT(lowering, "monc_lock_%s", variable->name);
    return FORMAT(lowering, "monc_lock_%td_%s", variable->token - variable->owner->span.first,
                  variable->name);
}

const char *lifted_name(struct lowering *lowering, const struct symbol *variable) {
    return FORMAT(lowering, "monc_static_%td_%s", variable->token - lowering->unit->tokens.first,
                  variable->name);
}

const char *numbered_by_depth(struct lowering *lowering, const char *name, unsigned depth) {
    return depth > 1 ? FORMAT(lowering, "%s_%u", name, depth) : name;
}

const char *runtime(struct lowering *lowering, const char *name) {
    use_feature(lowering, name);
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
static const char *respell_captured(struct lowering *lowering, const struct token *token) {
    bool binds_tightly = token_in(token + 1, "[ ( . -> ++ --") || token_in(token - 1, "/ * &");
    bool is_in_macro = token->expansion || is_in_system_macro(token);
    return FORMAT(lowering, binds_tightly || is_in_macro ? "(*%s)" : "*%s", token->text);
}

static bool is_hidden_instance(const struct lowering *lowering, const struct symbol *symbol) {
    const struct monitor *monitor = symbol->type->monitor;
    return monitor && !monitor->is_type && !symbol->owner &&
           plan_of_monitor(lowering->plan, monitor)->is_name_hidden;
}

const char *respell(struct lowering *lowering, const struct token *token) {
    const struct symbol *symbol = token->symbol;
    if (token->construct && token->construct->kind == CONSTRUCT_CONDITION_TYPE)
        return "monc_condition";
    bool is_moved = lowering->pen.piece || (lowering->function && lowering->pen.out->is_flat);
    if (is_moved && token_in(token, "__func__ __FUNCTION__ __PRETTY_FUNCTION__"))
        return quoted(lowering->arena, lowering->function->name);
    if (lowering->pen.out->is_flat && token_is(token, "__LINE__"))
        return line_number_text(lowering->arena, token);
    if (!symbol) return shifted_number(lowering->arena, token, lowering->added_parameters);
    if (symbol->kind == SYMBOL_FIELD) return NULL;
    if (symbol->monitor)
        return token_in(token - 1, ". ->") ? NULL : respell_member(lowering, token);
    if (symbol->kind == SYMBOL_BARE_FIELD)
        return FORMAT(lowering, "%s.%s", locked_object(lowering, symbol->region), symbol->name);
    if (is_hidden_instance(lowering, symbol)) return instance_name(lowering, symbol->type->monitor);
    if (is_lifted(lowering->plan, symbol)) return lifted_name(lowering, symbol);
    if (is_in_frame(lowering, symbol))
        return token == symbol->token ? NULL : variable_name(lowering, symbol);
    return is_reached_by_pointer(lowering, symbol) ? respell_captured(lowering, token) : NULL;
}
