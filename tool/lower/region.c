/* region v when (G) { ... }
 *
 *     {
 *         MONC_ENTER_UNTIL_EXIT(monc_inside, &monc_lock_v, ...);
 *         if (!(G)) monc_await(&monc_lock_v, &monc_guard_1, ...);
 *         ...
 *     }
 */
#include "lower/region.h"

#include "lower/names.h"
#include "lower/pieces.h"
#include "lower/proxy.h"

static struct node *object_of(const struct construct *region) {
    return node_child(region->node, 0);
}

const char *object_pointer(struct lowering *lowering, const struct construct *region) {
    return numbered_by_depth(lowering, "monc_object",
                             plan_of_body(lowering->plan, region->node)->depth);
}

/* A local may hide the name of a shared type, but not its tag. */
const char *object_type(struct lowering *lowering, const struct construct *region) {
    const struct node *object = object_of(region);
    const struct symbol *shared = object->type->shared;
    if (!shared) return FORMAT(lowering, "__typeof__(%s)", variable_name(lowering, object->symbol));
    bool may_be_hidden = table_get(&lowering->function->locals, shared->name) != NULL;
    return FORMAT(lowering, "%s%s%s", object->type->is_volatile ? "volatile " : "",
                  may_be_hidden ? "struct monc_shared_" : "", shared->name);
}

const char *locked_object(struct lowering *lowering, const struct construct *region) {
    if (!plan_of_body(lowering->plan, region->node)->has_pointer)
        return variable_name(lowering, object_of(region)->symbol);
    return FORMAT(lowering, object_of(region)->type->shared ? "%s->monc_data" : "(*%s)",
                  object_pointer(lowering, region));
}

const char *region_lock(struct lowering *lowering, const struct construct *region) {
    const struct node *object = object_of(region);
    if (!object->type->shared) return lock_address(lowering, object->symbol);
    return FORMAT(lowering, "&%s->monc_lock", object_pointer(lowering, region));
}

const char *region_site(struct lowering *lowering, const struct construct *region) {
    return site(lowering, span_text(lowering->arena, region->object), NULL);
}

void put_region_body(struct lowering *lowering, const struct body_plan *plan) {
    const struct construct *region = plan->body->construct;
    if (region->when) {
        break_line(lowering, region->keyword, 1);
        render(lowering, region->when->construct->span);
    }
    put_statements(lowering, region->keyword, region->body, plan->keeps_braces);
}

static void put_pointer(struct lowering *lowering, const struct construct *region) {
    struct span object = region->object;
    bool is_dereference = node_is(object_of(region), NODE_UNARY, "*") &&
                          token_is(object.first, "*") &&
                          node_child(object_of(region), 0)->type->kind == TYPE_POINTER;
    put_line(lowering, region->keyword, 1, "%s *const %s%s = %s", object_type(lowering, region),
             object_pointer(lowering, region),
             object_of(region)->type->shared ? "" : " MONC_UNUSED", is_dereference ? "" : "&");
    object.first += is_dereference;
    render(lowering, object);
    put(lowering, ";");
}

static void write_region(struct lowering *lowering, const struct hook *hook) {
    const struct body_plan *plan = hook->subject;
    const struct construct *region = plan->body->construct;
    put(lowering, "{%s",
        plan->keeps_braces ? "" : take_line_comment(lowering, region->body.first + 1));
    if (plan->has_pointer) put_pointer(lowering, region);
    if (plan->shape == SHAPE_RESUMABLE) {
        put_resumable_region(lowering, plan);
    } else {
        put_entering(lowering, region->keyword, plan, region_lock(lowering, region),
                     region_site(lowering, region));
        put_region_body(lowering, plan);
    }
    put_line(lowering, region->keyword, 0, "}");
}

void hook_region(struct lowering *lowering, const struct node *region) {
    hook_span(lowering, region->construct->span, write_region,
              plan_of_body(lowering->plan, region));
}

static void write_object(struct lowering *lowering, const struct hook *hook) {
    const struct node *locked = hook->subject;
    put(lowering, locked->is_implicit ? "(&%s)" : "%s", locked_object(lowering, locked->construct));
}

static void write_field_base(struct lowering *lowering, const struct hook *hook) {
    const struct node *locked = hook->subject;
    put(lowering, "%s.", locked_object(lowering, locked->construct));
}

void hook_locked(struct lowering *lowering, const struct node *locked) {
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
