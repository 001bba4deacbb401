/* if (count == 8) not_full.wait();
 *
 *     if (Buffer.count == 8) {
 *         monc_pause_wait(&monc_frame->monc_this, 1, &Buffer.not_full, 0, ...);
 *         monc_frame->x = x;
 *         return;
 *     monc_resume_1:;
 *     }
 */
#include "lower/proxy.h"

#include "lower/names.h"
#include "lower/operations.h"
#include "lower/pieces.h"
#include "lower/types.h"

static const char *field_name(struct lowering *lowering, const struct symbol *local) {
    if (!local->namesake) return local->name;
    return FORMAT(lowering, "monc_%s_%td", local->name, local->token - local->owner->span.first);
}

static bool is_saved(const struct pause *pause, const struct symbol *local) {
    EACH (saved, pause->saved) {
        if (saved->symbol == local) return true;
    }
    return false;
}

static void put_copy(struct lowering *lowering, const struct token *at, const struct symbol *local,
                     bool is_saving) {
    const char *field = FORMAT(lowering, "monc_frame->%s", field_name(lowering, local));
    const char *to = is_saving ? field : local->name;
    const char *from = is_saving ? local->name : field;
    if (local->type->kind == TYPE_ARRAY)
        put_line(lowering, at, 1, "__builtin_memcpy(%s, %s, sizeof %s);", to, from, to);
    else
        put_line(lowering, at, 1, "%s = %s;", to, from);
}

/* The guard outlives this run of the body, so it reads the saved copies. */
static void put_pause_await(struct lowering *lowering, const struct pause *pause,
                            const struct token *at) {
    const struct node *await = pause->operation;
    const struct piece *piece = plan_of_guard(lowering->plan, await)->piece;
    const char *guard = guard_name(lowering, await);
    EACH (slot, piece->slots) {
        const struct symbol *symbol = slot->capture->symbol;
        bool is_copy = !slot->length && is_saved(pause, symbol);
        put_line(lowering, at, 1, "monc_frame->monc_slots[%zu] = %s;", slot_at,
                 is_copy ? FORMAT(lowering, "&monc_frame->%s", field_name(lowering, symbol))
                         : slot_value(lowering, slot));
    }
    put_line(lowering, at, 1, "monc_pause_%s(%s, %u, &%s, %s, %s);",
             traits_of(await->operation)->name, FRAME_CALL, pause->number, guard,
             with_comma(lowering, piece->slots.count ? "monc_frame->monc_slots" : "0",
                        render_flat(lowering, await->construct->time_limit)),
             guard_site(lowering, await));
}

static void put_pause_call(struct lowering *lowering, const struct pause *pause,
                           const struct token *at) {
    const struct node *operation = pause->operation;
    put_line(lowering, at, 1, "monc_pause_%s(%s, %u, ", traits_of(operation->operation)->name,
             FRAME_CALL, pause->number);
    if (node_is_wait(operation)) {
        put_condition(lowering, operation);
        put_wait_arguments(lowering, operation);
    } else {
        put(lowering, "monc_frame->monc_signalled");
    }
    put(lowering, ", %s);", condition_site(lowering, operation));
}

static bool has_outcome(const struct pause *pause) {
    return pause->statement != pause->operation;
}

/* A wait's arguments may change locals, so those are saved after them. */
static void put_pause(struct lowering *lowering, const struct pause *pause) {
    const struct proxy *proxy = lowering->pen.proxy;
    const struct token *at = pause->operation->token;
    int outer_shift = lowering->pen.shift;
    lowering->pen.shift = (int)output_indentation(lowering->pen.out) - indentation_at(at);
    put(lowering, "{");
    if (pause->operation->kind == NODE_AWAIT)
        put_pause_await(lowering, pause, at);
    else
        put_pause_call(lowering, pause, at);
    EACH (saved, pause->saved) put_copy(lowering, at, saved->symbol, true);
    bool has_result = proxy->result && !is_region_proxy(proxy);
    put_line(lowering, at, 1, "return%s;", has_result ? " MONC_ZERO(monc_frame->monc_result)" : "");
    put_line(lowering, at, 0, "monc_resume_%u:;", pause->number);
    EACH (saved, pause->saved) {
        if (saved->symbol->kind != SYMBOL_PARAMETER) put_copy(lowering, at, saved->symbol, false);
    }
    if (has_outcome(pause))
        put_line(lowering, at, 1, "monc_frame->monc_outcome = monc_call_outcome(%s);", FRAME_CALL);
    put_line(lowering, at, 0, "}");
    lowering->pen.shift = outer_shift;
}

/* Writes the `if` that decides whether the operation pauses at all. */
static void put_test(struct lowering *lowering, const struct pause *pause) {
    const struct node *operation = pause->operation;
    if (operation->kind == NODE_AWAIT) {
        put(lowering, has_outcome(pause) ? "if (!(monc_frame->monc_outcome = !!(" : "if (!(");
        render(lowering, operation->construct->guard);
        put(lowering, has_outcome(pause) ? "))) " : ")) ");
    } else if (node_is_signal(operation)) {
        put(lowering, "if (!monc_empty(monc_frame->monc_signalled = ");
        put_condition(lowering, operation);
        put(lowering, ")) ");
    }
}

static void write_pause(struct lowering *lowering, const struct hook *hook) {
    const struct pause *pause = hook->subject;
    const struct node *operation = pause->operation;
    bool is_one_block =
        !has_outcome(pause) && operation->kind == NODE_CONDITION && node_is_wait(operation);
    bool has_room =
        pause->statement->parent->kind == NODE_BLOCK || token_is(hook->span.first, "when");
    bool needs_braces = !is_one_block && !has_room;
    if (needs_braces) put(lowering, "{ ");
    if (pause->precondition.first) {
        put(lowering, "if ((monc_frame->monc_reached = !!(%s))) ",
            render_flat(lowering, pause->precondition));
        replace_span(lowering, pause->precondition, "monc_frame->monc_reached");
    }
    put_test(lowering, pause);
    put_pause(lowering, pause);
    if (has_outcome(pause)) {
        override_span(lowering, (struct span){operation->span.first, operation->token[1].match + 1},
                      "monc_frame->monc_outcome");
        break_line(lowering, pause->statement->token, 0);
        render(lowering, hook->span);
    }
    if (needs_braces) put(lowering, " }");
}

static struct span with_semicolon(const struct node *statement) {
    struct span span = statement->kind == NODE_AWAIT ? statement->construct->span : statement->span;
    span.end += !token_in(span.end - 1, "; }") && !token_is(span.first, "when");
    return span;
}

void hook_pauses(struct lowering *lowering, const struct proxy *proxy) {
    EACH (pause, proxy->pauses)
        hook_outermost(lowering, with_semicolon(pause->statement), write_pause, pause);
}

void put_dispatch(struct lowering *lowering, const struct proxy *proxy, const struct token *at) {
    put_line(lowering, at, 1, "MONC_RESUME(%s,", FRAME_CALL);
    EACH (pause, proxy->pauses)
        put(lowering, " case %u: goto monc_resume_%u;", pause->number, pause->number);
    put(lowering, ")");
}

static void declare_field(struct lowering *lowering, const struct restatement *type,
                          const char *name) {
    declare_ahead(lowering, type->declarator->name,
                  FORMAT(lowering, "    %s;", declare(lowering, type, name, AS_ASSIGNABLE)));
}

void declare_frame(struct lowering *lowering, const struct proxy *proxy, const char *tag,
                   const char *own_fields) {
    struct output *before = lowering->item.before;
    declare_ahead(lowering, proxy->body->token,
                  FORMAT(lowering, "struct %s {\n    monc_call monc_this;%s", tag, own_fields));
    if (proxy->result) declare_field(lowering, proxy->result, "monc_result");
    EACH (local, proxy->stored) declare_field(lowering, local, field_name(lowering, local->symbol));
    bool is_timed = false;
    bool signals = false;
    EACH (pause, proxy->pauses) {
        is_timed |= has_outcome(pause);
        signals |= node_is_signal(pause->operation);
    }
    if (is_timed) output_put(before, "\n    monc_bool monc_reached, monc_outcome;");
    if (signals) output_put(before, "\n    monc_condition *monc_signalled;");
    if (proxy->most_slots)
        output_put(before, FORMAT(lowering, "\n    void *monc_slots[%zu];", proxy->most_slots));
    output_put(before, "\n};");
}
