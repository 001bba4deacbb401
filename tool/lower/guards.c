/* await (free >= n);
 *
 *     if (!(Pool.free >= n)) monc_await(&Pool.monc_lock, &monc_guard_1, (void *[]){&n}, ...);
 *
 * monc_guard_1 holds the same test as a function, for the thread that gives the monitor up, and
 * says how seldom that thread can afford to call it. */
#include "lower/effects.h"
#include "lower/names.h"
#include "lower/operations.h"
#include "lower/region.h"
#include "lower/textbook.h"

struct guard_plan {
    struct obstacle obstacle;
    struct inputs inputs;
    const struct node *state, *wanted; /* of `state == wanted` */
};

static const struct construct *region_of(const struct node *await) {
    const struct node *region = node_region(await);
    return region ? region->construct : NULL;
}

static bool is_key(const struct node *operand) {
    return operand->converted->kind == TYPE_INTEGER &&
           operand->converted->size <= (long long)sizeof(long long);
}

static void plan_index(struct guard_plan *plan, const struct node *guard,
                       const struct construct *region) {
    if (!plan->inputs.is_tracked || !node_is(guard, NODE_BINARY, "==")) return;
    /* A system macro's body has no tokens to take the two sides from. */
    struct span between = {node_child(guard, 0)->span.end, node_child(guard, 1)->span.first};
    while (!span_is_empty(between) && token_is(between.first, ")")) between.first++;
    if (span_is_empty(between) || !token_is(between.first, "==")) return;
    for (size_t side = 0; side < 2; side++) {
        const struct node *state = node_child(guard, side);
        const struct node *wanted = node_child(guard, 1 - side);
        struct inputs of_state = inputs_of(state, region);
        struct inputs of_wanted = inputs_of(wanted, region);
        if (is_key(state) && of_state.fields && !of_state.has_locals && !of_wanted.fields &&
            of_wanted.has_locals)
            *plan = (struct guard_plan){plan->obstacle, plan->inputs, state, wanted};
    }
}

static struct guard_plan plan_guard(struct lowering *lowering, const struct node *await) {
    const struct node *guard = node_child(await, 0);
    struct guard_plan plan = {obstacle_in(lowering, guard),
                              .inputs = inputs_of(guard, region_of(await))};
    if (!lowering->options.textbook) plan_index(&plan, guard, region_of(await));
    return plan;
}

const char *describe_guard(struct lowering *lowering, const struct node *await) {
    struct guard_plan plan = plan_guard(lowering, await);
    if (plan.obstacle.node)
        return FORMAT(lowering, "only the waiting thread can evaluate this guard: %s",
                      plan.obstacle.why);
    if (lowering->options.textbook)
        return "this guard is evaluated by each thread that gives up the lock";
    return FORMAT(
        lowering, "this guard is evaluated %s, and %s",
        plan.state               ? "through an index of its waiters"
        : plan.inputs.has_locals ? "for each waiter"
                                 : "once for all its waiters",
        plan.inputs.is_tracked
            ? "skipped after a body that wrote nothing that it reads"
            : "never skipped, since it reads more than protected variables and unaliased locals");
}

static bool is_truth_value(const struct node *value) {
    return value->type->kind == TYPE_BOOL || is_one_of(value->text, "== != < <= > >= && || !");
}

/* `cast` is what goes between `return` and the expression. */
static void outline_part(struct lowering *lowering, const struct node *await, struct slots *slots,
                         const char *head, const char *cast, struct span expression) {
    outline_begin(lowering, await->construct->guard, slots);
    put_line(lowering, await->construct->guard.first, 1, *cast ? "return %s(%s);" : "return %s%s;",
             cast, render_flat(lowering, expression));
    outline_end(lowering, await->token,
                FORMAT(lowering, "static %s(monc_vars monc_variables)", head), NULL);
}

static const char *outline_key(struct lowering *lowering, const struct node *await,
                               struct slots *slots, const char *name, const struct node *operand) {
    const char *cast = operand->converted->identity == operand->type->identity
                           ? "(monc_key)"
                           : FORMAT(lowering, "(monc_key)(%s)", operand->converted->spelling);
    outline_part(lowering, await, slots, FORMAT(lowering, "monc_key %s", name), cast,
                 operand->span);
    return name;
}

static const char *flags_text(struct lowering *lowering, const struct guard_plan *plan,
                              const struct slots *slots, const struct construct *region) {
    /* Only the pointer to the locked object is the same for all its waiters. */
    const struct symbol *own =
        region ? region_pointer(lowering, region) : lowering->function->monitor->self;
    bool is_common = true;
    EACH (slot, slots->list) is_common &= slot->symbol == own;
    if (plan->obstacle.node) return "MONC_GUARD_OWN_THREAD";
    if (lowering->options.textbook) return "0";

    static const char *const texts[] = {"0", "MONC_GUARD_COMMON", "MONC_GUARD_TRACKED",
                                        "MONC_GUARD_COMMON | MONC_GUARD_TRACKED"};
    return texts[is_common + 2 * plan->inputs.is_tracked];
}

struct outlined_guard outline_guard(struct lowering *lowering, const struct node *await) {
    struct guard_plan plan = plan_guard(lowering, await);
    const struct construct *region = region_of(await);
    const struct function *function = lowering->function;
    struct outlined_guard guard = {FORMAT(lowering, "monc_guard_%u", ++lowering->outlined),
                                   region ? region_site(lowering, region)
                                          : site(lowering, function->monitor->name, function->name),
                                   NEW(lowering->arena, struct slots)};
    struct span text = await->construct->guard;
    declare_ahead(lowering, await->token,
                  FORMAT(lowering, "static const monc_guard %s;", guard.name));
    outline_part(lowering, await, guard.slots, FORMAT(lowering, "monc_bool %s_test", guard.name),
                 is_truth_value(node_child(await, 0)) ? "" : "!!", text);
    const char *keys = "0, 0";
    if (plan.state) {
        const char *state = outline_key(lowering, await, guard.slots,
                                        FORMAT(lowering, "%s_state", guard.name), plan.state);
        keys = FORMAT(lowering, "%s, %s", state,
                      outline_key(lowering, await, guard.slots,
                                  FORMAT(lowering, "%s_wanted", guard.name), plan.wanted));
    }
    output_paragraph(lowering->after);
    output_put(lowering->after,
               FORMAT(lowering, "static const monc_guard %s = {\n    %s_test, %s, %s, %s, %s};",
                      guard.name, guard.name,
                      quoted(lowering->arena, span_text(lowering->arena, text)),
                      flags_text(lowering, &plan, guard.slots, region),
                      plan.inputs.is_tracked && !lowering->options.textbook
                          ? fields_text(lowering, plan.inputs.fields)
                          : "0",
                      keys));
    if (plan.obstacle.node) use_feature(lowering, "own_guards");
    return guard;
}

static void put_call(struct lowering *lowering, const struct node *await, const char *time_limit) {
    const struct construct *region = region_of(await);
    struct outlined_guard guard = outline_guard(lowering, await);
    put(lowering, "%s(%s, &%s, %s, %s%s%s)",
        runtime(lowering, time_limit ? "monc_await_for" : "monc_await", NULL),
        region ? region_lock(lowering, region)
               : monitor_lock(lowering, lowering->function->monitor),
        guard.name, slots_array(lowering, guard.slots), time_limit ? time_limit : "",
        time_limit ? ", " : "", guard.site);
}

static void write_await(struct lowering *lowering, const struct hook *hook) {
    const struct node *await = hook->subject;
    bool needs_braces = await->parent->kind != NODE_BLOCK && await->parent->kind != NODE_REGION;
    needs_braces |= !token_in(await->token - 1, "; { }") && !token_is(await->token, "when");
    put(lowering, "%sif (!(", needs_braces ? "{ " : "");
    render(lowering, await->construct->guard);
    put(lowering, ")) ");
    put_call(lowering, await, NULL);
    put(lowering, needs_braces ? "; }" : ";");
}

/* The time limit is an argument, so its side effects happen even if the guard is true. */
static void write_await_for(struct lowering *lowering, const struct hook *hook) {
    const struct node *await = hook->subject;
    const char *time_limit = render_flat(lowering, await->construct->time_limit);
    bool is_kept = has_side_effects(node_child(await, 1));
    if (node_is_statement(await)) put(lowering, "(void)");
    if (is_kept) put(lowering, "__extension__({ double monc_ms = %s; ", time_limit);
    put(lowering, "((");
    render(lowering, await->construct->guard);
    put(lowering, ") || ");
    put_call(lowering, await, is_kept ? "monc_ms" : time_limit);
    put(lowering, is_kept ? "); })" : ")");
}

void hook_await(struct lowering *lowering, struct node *await) {
    struct span span = await->construct->span;
    bool is_timed = await->construct->time_limit.first;
    use_feature(lowering, "guards");
    lowering->has_region_guards |= region_of(await) != NULL;
    span.end += token_is(await->token, "await");
    hook_span(lowering, span, is_timed ? write_await_for : write_await, await);
}
