#include "front/regions.h"

#include "front/syntax.h"
#include "front/tree.h"

#include <string.h>

static struct span inside_of(const struct construct *region) {
    return (struct span){region->object.end, region->span.end};
}

/* In `region count { count.count++; }` the name goes on meaning the object. */
static bool may_be_bare(const struct construct *region, const struct token *token) {
    if (token->kind != TOKEN_WORD || token->construct || is_member_name(token)) return false;
    if (region->object.first + 1 == region->object.end && token->text == region->object.first->text)
        return false;
    for (size_t i = 0; i < region->bare_names.count; i++)
        if (region->bare_names.items[i].name == token->text) return false;
    return true;
}

static void guess_for_region(struct unit *unit, struct construct *region,
                             const struct table *fields) {
    struct span inside = inside_of(region);
    for (struct token *token = inside.first; token < inside.end; token++) {
        const struct declarator *field = table_get(fields, token->text);
        if (!field || !may_be_bare(region, token)) continue;
        bool is_flexible = token_is(field->name + 1, "[") && token_is(field->name + 2, "]");
        PUSH(unit->arena, region->bare_names,
             (struct bare_name){token->text, field->width.first != NULL,
                                .is_flexible = is_flexible});
    }
}

static struct table *table_of_fields(struct arena *arena, const struct construct *shared) {
    struct table *fields = NEW(arena, struct table);
    EACH (field, shared->fields) {
        EACH (declarator, field->declarators) {
            if (declarator->name) table_set(arena, fields, declarator->name->text, declarator);
        }
    }
    return fields;
}

void guess_bare_names(struct unit *unit) {
    struct table fields_of = {0};
    const struct table *of_latest_type = NULL;
    EACH (construct, unit->constructs) {
        if (construct->kind == CONSTRUCT_SHARED_TYPE)
            of_latest_type = table_of_fields(unit->arena, construct);
        if (construct->kind == CONSTRUCT_SHARED) {
            const struct table *fields = table_of_fields(unit->arena, construct);
            EACH (declarator, construct->declaration->declarators)
                table_set(unit->arena, &fields_of, declarator->name->text, fields);
        }
        if (construct->kind != CONSTRUCT_REGION) continue;
        const struct table *fields = table_get(&fields_of, construct->object.first->text);
        if (fields || of_latest_type)
            guess_for_region(unit, construct, fields ? fields : of_latest_type);
    }
}

/* `accounts[i]` of `accounts[i]`; `p` of `(*p)`. */
static struct span core_of(struct span object) {
    for (;;) {
        if (token_is(object.first, "(") && object.first->match + 1 == object.end)
            object = span_inside(object.first);
        else if (token_is(object.first, "*"))
            object.first++;
        else
            return object;
    }
}

static bool ends_with_tokens(const struct token *end, struct span wanted) {
    while (wanted.end > wanted.first)
        if ((--end)->text != (--wanted.end)->text) return false;
    return !is_member_name(end);
}

static bool spells_out(const struct construct *region, const char *field) {
    struct span core = core_of(region->object);
    struct span inside = inside_of(region);
    for (struct token *token = inside.first; token < inside.end; token++) {
        if (token->text != field || !is_member_name(token)) continue;
        const struct token *end = token - 1;
        while (!ends_with_tokens(end, core) && token_is(end - 1, ")")) end--;
        if (ends_with_tokens(end, core)) return true;
    }
    return false;
}

static struct symbol *outer_local(const struct construct *region, const char *name) {
    struct symbol *local = find_local(node_function(region->node), name, region->keyword);
    return local && (local->kind == SYMBOL_VARIABLE || local->kind == SYMBOL_PARAMETER) ? local
                                                                                        : NULL;
}

static bool have_same_bare_names(const struct construct *one, const struct construct *other) {
    if (one->bare_names.count != other->bare_names.count) return false;
    for (size_t i = 0; i < one->bare_names.count; i++) {
        struct bare_name a = one->bare_names.items[i], b = other->bare_names.items[i];
        if (a.name != b.name || a.is_bit_field != b.is_bit_field || a.is_flexible != b.is_flexible)
            return false;
    }
    return true;
}

static bool settle_region(struct unit *unit, struct construct *region) {
    struct construct guess = *region;
    region->bare_names.items = NULL;
    region->bare_names.count = 0;
    const struct type *type = node_child(region->node, 0)->type;
    struct span inside = inside_of(region);
    for (struct token *token = inside.first; token < inside.end && !type->monitor; token++) {
        const struct symbol *field =
            may_be_bare(region, token) ? type_find_field(type, token->text) : NULL;
        if (!field) continue;
        bool means_local = outer_local(region, token->text) && spells_out(region, token->text);
        if (means_local) continue;
        PUSH(unit->arena, region->bare_names,
             (struct bare_name){token->text, field->is_bit_field,
                                .is_flexible = type_is_flexible_array(field->type)});
    }
    if (!have_same_bare_names(&guess, region)) return false;
    region->bare_names = guess.bare_names;
    return true;
}

bool settle_bare_names(struct unit *unit) {
    bool is_settled = true;
    EACH (construct, unit->constructs) {
        if (construct->kind == CONSTRUCT_REGION && construct->node &&
            node_function(construct->node))
            is_settled &= settle_region(unit, construct);
    }
    return is_settled;
}

static void report_clash(struct unit *unit, const struct node *name, const struct construct *region,
                         const struct symbol *local) {
    const char *object = span_text(unit->arena, region->object);
    struct span core = core_of(region->object);
    const char *spelt =
        token_is(region->object.first, "*")
            ? arena_format(unit->arena, "%s->%s", span_text(unit->arena, core), local->name)
            : arena_format(unit->arena, "%s.%s", object, local->name);
    report_error(unit, name->span, "'%s' is ambiguous here: it is both a field of '%s' and a %s",
                 local->name, object,
                 local->kind == SYMBOL_PARAMETER ? "parameter" : "local variable");
    report_note(unit, span_of(local->token),
                "rename this one, or write the field as '%s'; the bare name then means this one",
                spelt);
}

static void bind_bare_field(struct unit *unit, struct node *name) {
    struct construct *region = name->symbol->region;
    const struct node *object = region->node ? node_child(region->node, 0) : NULL;
    struct symbol *field = object ? type_find_field(object->type, name->symbol->name) : NULL;
    if (!field) {
        name->kind = NODE_UNKNOWN;
        return;
    }
    const struct symbol *local = outer_local(region, field->name);
    if (local && !name->symbol->field) report_clash(unit, name, region, local);
    name->symbol->field = field;
    struct node *locked = new_node(unit->arena, NODE_LOCKED, name->span, object->type);
    locked->is_implicit = true;
    locked->construct = region;
    locked->symbol = object->kind == NODE_NAME ? object->symbol : NULL;
    add_child(unit->arena, name, locked);
    name->kind = NODE_FIELD;
    name->symbol = field;
    name->type = field->type;
}

static bool is_shared_object(const struct node *node) {
    return node->type->shared || (node->kind == NODE_NAME && node->symbol->shared);
}

/* Children first, because the object of an inner region may be part of an outer one's. */
static void bind(struct unit *unit, struct node *node) {
    EACH (child, node->children) bind(unit, child);
    if (node->kind == NODE_NAME && node->symbol->kind == SYMBOL_BARE_FIELD)
        bind_bare_field(unit, node);
    if (!is_shared_object(node)) return;
    for (const struct node *region = node_region(node); region; region = node_region(region)) {
        if (!node_equals(node, node_child(region, 0))) continue;
        if (node->kind != NODE_NAME) node->symbol = NULL;
        node->kind = NODE_LOCKED;
        node->construct = region->construct;
        node->children.count = 0;
        return;
    }
}

void bind_regions(struct unit *unit) {
    EACH (construct, unit->constructs) {
        if (construct->kind == CONSTRUCT_REGION && construct->node &&
            node_function(construct->node) && !node_enclosing_region(construct->node))
            bind(unit, construct->node);
    }
}
