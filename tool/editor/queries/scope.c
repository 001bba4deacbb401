#include "editor/queries/scope.h"

/* ---- The place ---- */

/* An `outside` block gives up the innermost thing that is held around it. */
struct holding {
    struct scope *scope;
    LIST(size_t) starts; /* where each region's objects begin among those held */
};

static void hold_region(struct holding *holding, const struct construct *region) {
    struct scope *scope = holding->scope;
    PUSH(&command_arena, holding->starts, scope->held.count);
    EACH (child, region->node->children) {
        if (child->sibling && child->kind != NODE_AWAIT) PUSH(&command_arena, scope->held, child);
    }
}

static void find_holders(struct scope *scope) {
    struct holding holding = {.scope = scope};
    EACH (construct, scope->unit->constructs) {
        if (construct->keyword >= scope->next) break;
        if (!span_holds(construct->span, scope->next)) continue;
        if (construct->monitor) scope->monitor = construct->monitor;
        bool is_region = construct->kind == CONSTRUCT_REGION && construct->node;
        if (is_region && scope->next >= construct->object.end) hold_region(&holding, construct);
        if (!token_is(construct->keyword, "outside")) continue;
        if (holding.starts.count)
            scope->held.count = holding.starts.items[--holding.starts.count];
        else
            scope->monitor = NULL;
    }
}

struct scope scope_before(const struct unit *unit, const struct token *next) {
    struct scope scope = {unit, .next = next};
    EACH (function, unit->functions) {
        if (next > function->span.first && next < function->span.end) scope.function = function;
    }
    find_holders(&scope);
    return scope;
}

struct scope scope_at(const struct unit *unit, uint32_t offset) {
    const struct token *next = unit->tokens.first;
    for (; next < unit->tokens.end; next++) {
        struct place place = next->place;
        for (; place.source->includer; place.source = place.source->includer)
            place.end = place.source->included_at;
        if (place.source == unit->source && place.end > offset) break;
    }
    return scope_before(unit, next);
}

/* ---- Names ---- */

static struct symbol *find_field(const struct node *object, const char *name) {
    return object->type->monitor ? NULL : type_find_field(object->type, name);
}

const struct node *scope_holder_of(const struct scope *scope, const struct symbol *field) {
    for (size_t i = scope->held.count; i > 0; i--)
        if (find_field(scope->held.items[i - 1], field->name) == field)
            return scope->held.items[i - 1];
    return NULL;
}

struct symbol *scope_find(const struct scope *scope, const char *name) {
    struct symbol *found = scope->function ? find_local(scope->function, name, scope->next) : NULL;
    if (found && found->token != scope->next) return found;
    for (size_t i = scope->held.count; i > 0; i--)
        if ((found = find_field(scope->held.items[i - 1], name))) return found;
    if (scope->monitor && (found = table_get(&scope->monitor->names, name))) return found;
    if (scope->monitor && scope->monitor->self && same_word(name, "self"))
        return scope->monitor->self;
    found = table_get(&scope->unit->file_scope, name);
    return found && (!found->token || found->token < scope->next) ? found : NULL;
}

static void add_fields(struct symbols *symbols, const struct type *type) {
    if (type->kind != TYPE_RECORD || !type->tag || type->monitor) return;
    EACH (field, type->tag->fields) {
        if (*field->name)
            PUSH(&command_arena, symbols->list, field);
        else
            add_fields(symbols, field->type);
    }
}

static void add_table(struct symbols *symbols, const struct table *table) {
    size_t at = 0;
    for (struct symbol *symbol; (symbol = table_next(table, &at));)
        PUSH(&command_arena, symbols->list, symbol);
}

static bool holds_one_like(const struct scope *scope, const struct type *type) {
    EACH (object, scope->held) {
        if (type_element(object->type)->tag == type->tag) return true;
    }
    return false;
}

struct symbols scope_members(const struct scope *scope, const struct type *type, bool is_shared) {
    struct symbols members = {0};
    if (!(is_shared || type->shared) || holds_one_like(scope, type)) add_fields(&members, type);
    if (!type->monitor) return members;
    EACH (function, type->monitor->functions) {
        if (function->symbol && is_public_function(function))
            PUSH(&command_arena, members.list, function->symbol);
    }
    return members;
}

static bool is_system(const struct symbol *symbol) {
    return !symbol->token && symbol->kind != SYMBOL_FIELD;
}

struct symbols scope_names(const struct scope *scope) {
    struct symbols all = {0}, visible = {0};
    if (scope->function) add_table(&all, &scope->function->locals);
    for (size_t i = scope->held.count; i > 0; i--) add_fields(&all, scope->held.items[i - 1]->type);
    if (scope->monitor) add_table(&all, &scope->monitor->names);
    if (scope->monitor && scope->monitor->self)
        PUSH(&command_arena, all.list, scope->monitor->self);
    add_table(&all, &scope->unit->file_scope);
    struct table taken = {0};
    EACH (candidate, all.list) {
        struct symbol *symbol = is_system(candidate) ? NULL : scope_find(scope, candidate->name);
        if (!symbol || is_system(symbol) || symbol->is_implicit || table_get(&taken, symbol->name))
            continue;
        table_set(&command_arena, &taken, symbol->name, symbol);
        PUSH(&command_arena, visible.list, symbol);
    }
    return visible;
}
