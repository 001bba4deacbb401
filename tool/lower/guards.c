/* await (free >= n);
 *
 *     if (!(Pool.free >= n)) monc_await(&Pool.monc_lock, &monc_guard_1, {&n}, ...);
 *
 * monc_guard_1 holds the same test as a function, for the thread that gives the monitor up, and
 * says how seldom that thread can afford to call it. */
#include "lower/names.h"
#include "lower/operations.h"
#include "lower/pieces.h"
#include "lower/region.h"
#include "lower/textbook.h"

static const struct construct *region_of(const struct node *await) {
    const struct node *region = node_region(await);
    return region ? region->construct : NULL;
}

static bool is_truth_value(const struct node *value) {
    return value->type->kind == TYPE_BOOL || is_one_of(value->text, "== != < <= > >= && || !");
}

static struct open_piece begin_part(struct lowering *lowering, const struct node *await,
                                    const char *result, const char *name) {
    const struct piece *piece = plan_of_guard(lowering->plan, await)->piece;
    struct open_piece open =
        begin_piece(lowering, piece, await->token, piece_head(lowering, piece, result, name), NULL);
    lowering->pen.shift = -indentation_at(piece->span.first);
    put_line(lowering, piece->span.first, 1, "return ");
    return open;
}

static const char *put_test(struct lowering *lowering, const struct node *await,
                            const char *guard) {
    const char *name = FORMAT(lowering, "%s_test", guard);
    struct open_piece open = begin_part(lowering, await, "monc_bool", name);
    put(lowering, is_truth_value(node_child(await, 0)) ? "%s;" : "!!(%s);",
        render_flat(lowering, await->construct->guard));
    end_piece(lowering, open);
    return name;
}

static const char *put_key(struct lowering *lowering, const struct node *await, const char *name,
                           const struct node *side) {
    const struct node *other = side->sibling ? side->sibling : node_child(side->parent, 0);
    struct open_piece open = begin_part(lowering, await, "monc_key", name);
    put(lowering, "MONC_KEY((%s), (%s));", render_flat(lowering, side->span),
        render_flat(lowering, other->span));
    end_piece(lowering, open);
    return name;
}

static const char *flags_text(const struct guard_plan *plan) {
    static const char *const texts[] = {"0", "MONC_GUARD_COMMON", "MONC_GUARD_TRACKED",
                                        "MONC_GUARD_COMMON | MONC_GUARD_TRACKED"};
    return plan->own_thread ? "MONC_GUARD_OWN_THREAD"
                            : texts[plan->is_common + 2 * plan->is_tracked];
}

const char *guard_name(struct lowering *lowering, const struct node *await) {
    const char *name = table_get_at(&lowering->guard_names, await);
    if (name) return name;
    name = FORMAT(lowering, "monc_guard_%u", ++lowering->numbered);
    table_set_at(lowering->arena, &lowering->guard_names, await, name);

    const struct guard_plan *plan = plan_of_guard(lowering->plan, await);
    const char *test = put_test(lowering, await, name);
    const char *state = "0";
    const char *wanted = "0";
    if (plan->state) {
        state = put_key(lowering, await, FORMAT(lowering, "%s_state", name), plan->state);
        wanted = put_key(lowering, await, FORMAT(lowering, "%s_wanted", name), plan->wanted);
    }
    declare_ahead(
        lowering, await->token,
        FORMAT(lowering, "static const monc_guard %s = {\n    %s, %s, %s, %s, %s, %s};", name, test,
               quoted(lowering->arena, span_text(lowering->arena, await->construct->guard)),
               flags_text(plan), plan->reads ? fields_text(lowering, plan->reads) : "0", state,
               wanted));
    if (plan->own_thread) use_feature(lowering, "own_guards");
    return name;
}

const char *guard_site(struct lowering *lowering, const struct node *await) {
    const struct construct *region = region_of(await);
    const struct function *function = lowering->function;
    return region ? region_site(lowering, region)
                  : site(lowering, function->monitor->name, function->name);
}

static const char *lock_given_up(struct lowering *lowering, const struct node *await) {
    const struct construct *region = region_of(await);
    if (!region) return monitor_lock(lowering, lowering->function->monitor);
    return lowering->pen.proxy ? "monc_frame->monc_lock" : region_lock(lowering, region);
}

static void put_call(struct lowering *lowering, const struct node *await, const char *time_limit) {
    const char *slots = slots_array(lowering, plan_of_guard(lowering->plan, await)->piece);
    const char *guard = guard_name(lowering, await);
    put(lowering, "%s(%s, &%s, %s, %s)", runtime(lowering, traits_of(await->operation)->function),
        lock_given_up(lowering, await), guard, with_comma(lowering, slots, time_limit),
        guard_site(lowering, await));
}

static void write_await(struct lowering *lowering, const struct hook *hook) {
    const struct node *await = hook->subject;
    bool is_in_block = await->parent->kind == NODE_BLOCK || await->parent->kind == NODE_REGION;
    bool starts_statement = token_in(await->token - 1, "; { }") || token_is(await->token, "when");
    bool needs_braces = !is_in_block || !starts_statement;
    put(lowering, "%sif (!(", needs_braces ? "{ " : "");
    render(lowering, await->construct->guard);
    put(lowering, ")) ");
    put_call(lowering, await, "");
    put(lowering, needs_braces ? "; }" : ";");
}

static void write_await_for(struct lowering *lowering, const struct hook *hook) {
    const struct node *await = hook->subject;
    const char *time_limit = render_flat(lowering, await->construct->time_limit);
    bool is_kept = plan_of_guard(lowering->plan, await)->has_busy_time_limit;
    if (node_is_statement(await)) put(lowering, "(void)");
    if (is_kept) put(lowering, "__extension__({ double monc_ms = %s; ", time_limit);
    put(lowering, "((");
    render(lowering, await->construct->guard);
    put(lowering, ") || ");
    put_call(lowering, await, is_kept ? "monc_ms" : time_limit);
    put(lowering, is_kept ? "); })" : ")");
}

void hook_await(struct lowering *lowering, const struct node *await) {
    struct span span = await->construct->span;
    use_feature(lowering, "guards");
    span.end += token_is(await->token, "await");
    hook_span(lowering, span, traits_of(await->operation)->is_timed ? write_await_for : write_await,
              await);
}
