#include "front/completion.h"

#include "front/declarators.h"
#include "front/regions.h"
#include "front/tree.h"
#include "model/library.h"
#include "model/use.h"

void link_shared_variables(struct unit *unit) {
    EACH (construct, unit->constructs) {
        if (!construct->declaration) continue;
        EACH (declarator, construct->declaration->declarators) {
            declarator->symbol = declarator->name->symbol;
            if (declarator->symbol && !declarator->symbol->shared)
                declarator->symbol->shared = construct;
        }
    }
    EACH (symbol, unit->symbols) {
        if (symbol->linked && !symbol->shared) symbol->shared = symbol->linked->shared;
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
    while (address->parent->kind == NODE_CAST && !address->sibling) address = address->parent;
    const struct node *call = address->parent;
    if (call->kind != NODE_CALL || !call->symbol || !is_known_harmless(call->symbol)) return false;
    /* __builtin_expect gives its argument back, as a number. */
    if (address->converted->kind != TYPE_POINTER) return false;
    return call->type->kind != TYPE_POINTER || node_is_statement(call);
}

static void note_address(struct node *name) {
    if (!may_expose(name) || node_is_unevaluated(name)) return;
    const struct node *lvalue = outermost_lvalue(name);
    const struct node *address = use_of(lvalue) == USE_ADDRESS ? lvalue->parent : lvalue;
    name->symbol->is_address_taken = true;
    name->symbol->may_be_aliased |= !is_only_lent(address);
}

static void note_addresses(struct node *root) {
    EACH_NODE (node, root) {
        if (node->kind == NODE_NAME) note_address(node);
    }
}

/* What libclang skipped, such as a nested function, may do anything with the locals. */
static void note_gaps(const struct unit *unit) {
    EACH (symbol, unit->symbols) {
        bool is_variable = symbol->kind == SYMBOL_VARIABLE || symbol->kind == SYMBOL_PARAMETER;
        if (is_variable && symbol->owner && symbol->owner->has_gaps)
            symbol->is_address_taken = symbol->may_be_aliased = true;
    }
}

/* What one branch assigns can change under another. */
static void note_sharing(const struct construct *parallel) {
    EACH_NODE (node, parallel->node) {
        if (node->kind != NODE_NAME || !node->symbol->owner) continue;
        bool is_from_outside = node->symbol->token < parallel->keyword;
        if (is_from_outside && use_of(outermost_lvalue(node)) == USE_WRITE)
            node->symbol->may_be_aliased = true;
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

static void compare_init(struct unit *unit, const struct function *declared,
                         const struct function *other) {
    if (!other || other->symbol->type->identity == declared->symbol->type->identity) return;
    report_error(
        unit, span_of(declared->token), "'init' of '%s' is declared as '%s', but is '%s' elsewhere",
        declared->monitor->name, declared->symbol->type->spelling, other->symbol->type->spelling);
    report_note(unit, span_of(other->token), "the other is here");
}

static void compare_entry(struct unit *unit, const struct function *declared,
                          const struct monitor *other) {
    if (declared->role == ROLE_INIT) compare_init(unit, declared, other->init);
    if (declared->role != ROLE_ENTRY) return;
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
    EACH (construct, unit->constructs) {
        if (construct->kind == CONSTRUCT_OUTSIDE && construct->node &&
            node_function(construct->node))
            enter_anew(unit->arena, construct->node);
    }
    find_declarators(unit);
    EACH (function, unit->functions) {
        note_addresses(function->prologue);
        note_addresses(function->body);
    }
    note_gaps(unit);
    EACH (global, unit->globals) note_addresses(global);
    EACH (construct, unit->constructs) {
        if (construct->kind == CONSTRUCT_AWAIT) report_ambiguous_await(unit, construct);
        if (construct->kind == CONSTRUCT_PARBEGIN || construct->kind == CONSTRUCT_PARFOR)
            note_sharing(construct);
    }
}
