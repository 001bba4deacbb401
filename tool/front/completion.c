#include "front/completion.h"

#include "front/declarators.h"
#include "front/regions.h"
#include "model/library.h"

void link_shared_variables(struct unit *unit) {
    EACH (construct, unit->constructs) {
        if (!construct->declaration) continue;
        EACH (declarator, construct->declaration->declarators) {
            declarator->symbol = declarator->name->symbol;
            if (declarator->symbol && !declarator->symbol->shared)
                declarator->symbol->shared = construct;
        }
    }
}

static void drop_constant_initialisers(struct function **functions, size_t *count) {
    size_t kept = 0;
    for (size_t i = 0; i < *count; i++)
        if (!functions[i]->initialised ||
            functions[i]->initialised->symbol->kind != SYMBOL_CONSTANT)
            functions[kept++] = functions[i];
    *count = kept;
}

/* memcpy(&item, ...) as a statement, or strlen(name), keeps no pointer. */
static bool is_only_lent(const struct node *address) {
    while (address->parent->kind == NODE_CAST) address = address->parent;
    const struct node *call = address->parent;
    return call->kind == NODE_CALL && call->symbol && is_known_harmless(call->symbol) &&
           (call->type->kind != TYPE_POINTER || node_is_statement(call));
}

static void note_address(struct node *name) {
    const struct node *lvalue = node_whole_lvalue(name);
    if (!lvalue->parent) return;
    bool is_explicit = node_is(lvalue->parent, NODE_UNARY, "&");
    bool is_exposed =
        is_explicit || lvalue->type->kind == TYPE_ARRAY || lvalue->parent->kind == NODE_ASM ||
        (lvalue->parent->kind == NODE_MONITOR_CALL && lvalue->type->monitor) ||
        (lvalue->parent->kind == NODE_REGION && lvalue == node_child(lvalue->parent, 0));
    if (!is_exposed || node_is_unevaluated(name)) return;
    name->symbol->is_address_taken = true;
    name->symbol->may_be_aliased |= !is_only_lent(is_explicit ? lvalue->parent : lvalue);
}

static void note_addresses(struct node *root) {
    EACH_NODE (node, root) {
        if (node->kind == NODE_NAME) note_address(node);
    }
}

/* What one branch assigns can change under another. */
static void note_sharing(const struct construct *parallel) {
    EACH_NODE (node, parallel->node) {
        const struct node *target =
            node->kind == NODE_ASSIGN ? node_object(node_child(node, 0)) : NULL;
        if (target && target->kind == NODE_NAME && target->symbol->owner &&
            target->symbol->token < parallel->keyword)
            target->symbol->may_be_aliased = true;
    }
}

static void report_ambiguous_await(struct unit *unit, const struct construct *await) {
    const struct function *function = await->node ? node_function(await->node) : NULL;
    const char *word = await->keyword->text;
    if (!function || token_is(await->keyword, "when")) return;
    const struct symbol *rival = find_local(function, word, await->keyword);
    if (!rival && function->monitor) rival = table_get(&function->monitor->names, word);
    if (!rival) rival = table_get(&unit->file_scope, word);
    if (!rival || (!rival->monitor && rival->token > await->keyword)) return;
    const struct type *type = rival->type->kind == TYPE_POINTER ? rival->type->target : rival->type;
    if (rival->kind != SYMBOL_TYPEDEF && type->kind != TYPE_FUNCTION) return;
    if (type->parameters.count > await->node->children.count) return;
    report_error(unit, span_of(await->keyword),
                 "'%s' could be the keyword or the '%s' that this program declares", word, word);
    if (rival->token)
        report_note(unit, span_of(rival->token), "rename this one, or call it as '(%s)(...)'",
                    word);
}

static void compare_entry(struct unit *unit, const struct function *declared,
                          const struct monitor *other) {
    const struct symbol *found = table_get(&other->names, declared->name);
    bool is_entry = found && found->function && found->function->role == ROLE_ENTRY;
    if (is_entry ? found->type->identity == declared->symbol->type->identity : other->is_extern)
        return;
    if (is_entry)
        report_error(unit, span_of(declared->token),
                     "entry '%s' of '%s' is declared as '%s', but is '%s' elsewhere",
                     declared->name, other->name, declared->symbol->type->spelling,
                     found->type->spelling);
    else
        report_error(unit, span_of(declared->token),
                     "'%s' is declared as an entry of '%s', whose definition has no such entry",
                     declared->name, other->name);
    report_note(unit, span_of(found ? found->token : other->token), "%s here",
                other->is_extern ? "declared" : "defined");
}

static void compare_with_earlier(struct unit *unit, const struct monitor *monitor) {
    for (const struct monitor *earlier = monitor->earlier; earlier; earlier = earlier->earlier) {
        const struct monitor *declaration = monitor->is_extern ? monitor : earlier;
        EACH (entry, declaration->functions)
            compare_entry(unit, entry, declaration == monitor ? earlier : monitor);
    }
}

void complete_model(struct unit *unit) {
    drop_constant_initialisers(unit->functions.items, &unit->functions.count);
    EACH (monitor, unit->monitors) {
        drop_constant_initialisers(monitor->functions.items, &monitor->functions.count);
        compare_with_earlier(unit, monitor);
    }
    bind_regions(unit);
    find_declarators(unit);
    EACH (function, unit->functions) note_addresses(function->body);
    EACH (global, unit->globals) note_addresses(global);
    EACH (construct, unit->constructs) {
        if (construct->kind == CONSTRUCT_AWAIT) report_ambiguous_await(unit, construct);
        if (construct->kind == CONSTRUCT_PARBEGIN || construct->kind == CONSTRUCT_PARFOR)
            note_sharing(construct);
    }
}
