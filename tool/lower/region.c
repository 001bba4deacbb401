/* region v when (G) { ... }
 *
 *     {
 *         monc_enter(&monc_lock_v);
 *         if (!(G)) monc_await(&monc_lock_v, &monc_guard_1);
 *         ...
 *         monc_leave(&monc_lock_v);
 *     }
 */
#include "lower/region.h"

#include "lower/effects.h"
#include "lower/names.h"
#include "lower/outline.h"
#include "lower/proxy.h"
#include "lower/types.h"

static struct node *object_of(const struct construct *region) {
    return node_child(region->node, 0);
}

struct symbol *region_pointer(const struct lowering *lowering, const struct construct *region) {
    return table_get_at(&lowering->companions, region);
}

const char *locked_object(struct lowering *lowering, const struct construct *region) {
    struct symbol *pointer = region_pointer(lowering, region);
    if (!pointer) return variable_name(lowering, object_of(region)->symbol);
    return FORMAT(lowering, object_of(region)->type->shared ? "%s->monc_data" : "(*%s)",
                  variable_name(lowering, pointer));
}

const char *region_lock(struct lowering *lowering, const struct construct *region) {
    const struct node *object = object_of(region);
    if (!object->type->shared)
        return variable_address(lowering, lock_of_variable(lowering, object->symbol));
    return FORMAT(lowering, "&%s->monc_lock",
                  variable_name(lowering, region_pointer(lowering, region)));
}

const char *region_site(struct lowering *lowering, const struct construct *region) {
    return site(lowering, span_text(lowering->arena, region->object), NULL);
}

const char *fields_text(struct lowering *lowering, uint32_t fields) {
    return fields == ALL_FIELDS ? "MONC_ALL_FIELDS" : FORMAT(lowering, "0x%X", (unsigned)fields);
}

const char *leave_call(struct lowering *lowering, const char *lock, uint32_t written,
                       const char *at) {
    if (written == ALL_FIELDS || lowering->options.textbook)
        return FORMAT(lowering, "%s(%s, %s)", runtime(lowering, "monc_leave", NULL), lock, at);
    return FORMAT(lowering, "monc_leave_wrote(%s, %s, %s)", lock, fields_text(lowering, written),
                  at);
}

unsigned put_leave_at_exit(struct lowering *lowering, const struct token *at, const char *lock,
                           uint32_t written, const char *site_text) {
    unsigned number = ++lowering->outlined;
    lowering->before->position.path = NULL;
    declare_ahead(
        lowering, at,
        FORMAT(lowering,
               "static void monc_exit_%u(monc_monitor **monc_held) { if (*monc_held) %s; }", number,
               leave_call(lowering, "*monc_held", written, site_text)));
    put_line(lowering, at, 1, "monc_monitor *monc_held_%u MONC_AT_EXIT(monc_exit_%u) = %s;", number,
             number, lock);
    return number;
}

bool jumps_out_of(const struct node *jump, const struct node *statement) {
    if (jump->kind == NODE_RETURN) return true;
    bool is_jump =
        jump->kind == NODE_BREAK || jump->kind == NODE_CONTINUE || jump->kind == NODE_GOTO;
    return is_jump && !node_is_within(node_jump_target(jump), statement);
}

/* A macro from a header might hide a jump under other -D options. */
static bool may_be_left_early(const struct node *region) {
    EACH_NODE (node, region) {
        if (jumps_out_of(node, region)) return true;
    }
    for (struct token *token = region->construct->body.first; token < region->construct->body.end;
         token++) {
        const struct macro *macro = token->expansion ? token->expansion->macros.items[0] : NULL;
        if (macro && macro->is_function && macro->defined_by &&
            !macro->defined_by->place.source->is_inlined)
            return true;
    }
    return false;
}

void put_region_body(struct lowering *lowering, const struct construct *region) {
    struct span body = region->body;
    const struct node *block = LAST(region->node->children);
    if (region->when) {
        break_line(lowering, region->keyword, 1);
        render(lowering, region->when->construct->span);
    }
    break_line(lowering, region->keyword, 1);
    bool has_declarations = false;
    EACH (statement, block->children) has_declarations |= statement->kind == NODE_DECLARATIONS;
    /* Its own scope must end before the lock is named again and released. */
    bool needs_scope = lowering->outline || token_is(body.first + 1, "__label__");
    EACH_NODE (node, block)
        needs_scope |=
            node->kind == NODE_DECLARATION && (node->symbol->has_cleanup || node->symbol->shared);
    if (!token_is(body.first, "{") || (has_declarations && needs_scope)) {
        render(lowering, body);
        return;
    }
    render_with_lead(lowering, span_inside(body.first));
    render_lead(lowering, body.end - 1);
}

static void put_pointer(struct lowering *lowering, const struct construct *region,
                        struct symbol *pointer) {
    struct span object = region->object;
    bool is_dereference = node_is(object_of(region), NODE_UNARY, "*") &&
                          token_is(object.first, "*") &&
                          node_child(object_of(region), 0)->type->kind == TYPE_POINTER;
    const char *type = object_of(region)->type->shared
                           ? declare(lowering, pointer->type, pointer->name, pointer)
                           : FORMAT(lowering, "__typeof__(%s) *const %s MONC_UNUSED",
                                    render_flat(lowering, object), pointer->name);
    put_line(lowering, region->keyword, 1, "%s = %s", type, is_dereference ? "" : "&");
    object.first += is_dereference;
    render(lowering, object);
    put(lowering, ";");
}

static void put_in_place(struct lowering *lowering, const struct construct *region,
                         uint32_t written) {
    const char *lock = region_lock(lowering, region);
    const char *at = region_site(lowering, region);
    bool needs_cleanup = may_be_left_early(region->node);
    put_line(lowering, region->keyword, 1, "%s(%s, %s);", runtime(lowering, "monc_enter", NULL),
             lock, at);
    if (needs_cleanup) put_leave_at_exit(lowering, region->keyword, lock, written, at);
    put_region_body(lowering, region);
    if (!needs_cleanup)
        put_line(lowering, region->keyword, 1, "%s;", leave_call(lowering, lock, written, at));
}

static void write_region(struct lowering *lowering, const struct hook *hook) {
    struct node *node = hook->subject;
    const struct construct *region = node->construct;
    struct symbol *pointer = region_pointer(lowering, region);
    uint32_t written = lowering->has_region_guards ? fields_written(lowering, node) : ALL_FIELDS;
    put(lowering, "{%s",
        token_is(region->body.first, "{") ? take_line_comment(lowering, region->body.first + 1)
                                          : "");
    if (pointer) put_pointer(lowering, region, pointer);
    struct proxy *proxy = plan_proxy(lowering, node);
    if (proxy)
        put_proxy_region(lowering, proxy, written);
    else
        put_in_place(lowering, region, written);
    put_line(lowering, region->keyword, 0, "}");
}

static bool is_hidden_inside(const struct construct *region) {
    const struct symbol *variable = object_of(region)->symbol;
    const struct symbol *local = table_get(&node_function(region->node)->locals, variable->name);
    while (local && !span_holds(region->body, local->token)) local = local->namesake;
    return local != NULL;
}

void hook_region(struct lowering *lowering, struct node *region) {
    struct construct *construct = region->construct;
    hook_span(lowering, construct->span, write_region, region);
    if (!object_of(construct)->type->shared && !is_hidden_inside(construct)) return;
    unsigned depth = 1;
    for (const struct node *outer = region; (outer = node_region(outer));) depth++;
    struct symbol *pointer = NEW(lowering->arena, struct symbol);
    *pointer =
        (struct symbol){SYMBOL_VARIABLE,
                        depth > 1 ? FORMAT(lowering, "monc_object_%u", depth) : "monc_object",
                        construct->keyword,
                        pointer_to(lowering, object_of(construct)->type),
                        .owner = node_function(region),
                        .is_fixed_pointer = true};
    table_set_at(lowering->arena, &lowering->companions, construct, pointer);
}

static void write_object(struct lowering *lowering, const struct hook *hook) {
    const struct node *locked = hook->subject;
    put(lowering, locked->is_implicit ? "(&%s)" : "%s", locked_object(lowering, locked->construct));
}

static void write_field_base(struct lowering *lowering, const struct hook *hook) {
    const struct node *locked = hook->subject;
    put(lowering, "%s.", locked_object(lowering, locked->construct));
}

void hook_locked(struct lowering *lowering, struct node *locked) {
    const struct node *field = locked->parent;
    bool is_bare =
        locked->is_implicit && field->token == locked->token && field->span.end == locked->span.end;
    if (is_bare || !locked->type->shared) return;
    while (field->kind == NODE_FIELD && !*field->symbol->name) field = field->parent;
    if (locked->is_implicit && token_is(field->token - 1, "->") && field->token > locked->token)
        hook_span(lowering, (struct span){field->span.first, field->token}, write_field_base,
                  locked);
    else
        hook_node(lowering, locked, write_object);
}
