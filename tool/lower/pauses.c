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

#include "lower/monitor.h"
#include "lower/names.h"
#include "lower/operations.h"
#include "lower/pieces.h"
#include "lower/region.h"

static bool is_saved(const struct pause *pause, const struct symbol *local) {
    EACH (saved, pause->saved) {
        if (saved->symbol == local) return true;
    }
    return false;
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
                 is_copy ? FORMAT(lowering, "&%s", field_of(lowering, symbol))
                         : slot_value(lowering, slot));
    }
    put_line(lowering, at, 1, "monc_pause_%s(%s, %u, &%s, %s, %s);",
             traits_of(await->operation)->name, call_of(lowering->pen.proxy), pause->number, guard,
             with_comma(lowering, piece->slots.count ? "monc_frame->monc_slots" : "0",
                        render_flat(lowering, await->construct->time_limit)),
             guard_site(lowering, await));
}

static void put_pause_call(struct lowering *lowering, const struct pause *pause,
                           const struct token *at) {
    const struct node *operation = pause->operation;
    put_line(lowering, at, 1, "monc_pause_%s(%s, %u, ", traits_of(operation->operation)->name,
             call_of(lowering->pen.proxy), pause->number);
    if (node_is_wait(operation)) {
        put_condition(lowering, operation);
        put_wait_arguments(lowering, operation);
    } else {
        put(lowering, "monc_frame->monc_signalled");
    }
    put(lowering, ", %s);", condition_site(lowering, operation));
}

static bool is_hoisted(const struct pause *pause) {
    return pause->statement != pause->operation;
}

static void put_leaving_and_return(struct lowering *lowering, const struct pause *pause,
                                   const struct token *at) {
    const struct proxy *proxy = lowering->pen.proxy;
    EACH (saved, pause->saved)
        put_line(lowering, at, 1, "%s", copying(lowering, saved->symbol, true));
    bool has_result = proxy->result && !is_region_proxy(proxy);
    put_line(lowering, at, 1, "return%s;", has_result ? " MONC_ZERO(monc_frame->monc_result)" : "");
    put_line(lowering, at, 0, "monc_resume_%u:;", pause->number);
    EACH (saved, pause->saved) {
        if (saved->symbol->kind != SYMBOL_PARAMETER)
            put_line(lowering, at, 1, "%s", copying(lowering, saved->symbol, false));
    }
}

/* Up to the user's arguments. */
static const char *inner_call(struct lowering *lowering, const struct proxy *callee,
                              const char *point) {
    const char *frame = inner_frame(lowering, callee);
    const char *call =
        FORMAT(lowering, "monc_call_at(%s, %s)", call_of(lowering->pen.proxy), point);
    return FORMAT(lowering, "%s%s",
                  callee->result ? FORMAT(lowering, "%s.monc_result = ", frame) : "",
                  body_call(lowering, callee, FORMAT(lowering, "&%s", frame), call,
                            self_argument(lowering, callee->function->monitor)));
}

/* The callee has paused, so this body does too. Resumed, it calls the callee again. */
static void put_pause_in_callee(struct lowering *lowering, const struct pause *pause,
                                const struct token *at) {
    const char *frame = inner_frame(lowering, pause->callee);
    const char *point = FORMAT(lowering, "%s.monc_point", frame);
    put_line(lowering, at, 1, "%s = monc_pause_outer(%s, %u);", point, call_of(lowering->pen.proxy),
             pause->number);
    put_leaving_and_return(lowering, pause, at);
    put_line(lowering, at, 1, "%s);",
             argument_list(lowering, pause->callee->function,
                           inner_call(lowering, pause->callee, point),
                           FORMAT(lowering, "%s.", frame)));
}

/* A wait's arguments may change locals, so those are saved after them. */
static void put_pause(struct lowering *lowering, const struct pause *pause) {
    const struct token *at = pause->operation->token;
    int outer_shift = lowering->pen.shift;
    lowering->pen.shift = (int)output_indentation(lowering->pen.out) - indentation_at(at);
    put(lowering, "{");
    if (pause->kind == PAUSE_OPERATION && pause->operation->kind == NODE_AWAIT)
        put_pause_await(lowering, pause, at);
    else if (pause->kind == PAUSE_OPERATION)
        put_pause_call(lowering, pause, at);
    if (pause->kind == PAUSE_CALL)
        put_pause_in_callee(lowering, pause, at);
    else
        put_leaving_and_return(lowering, pause, at);
    if (pause->kind == PAUSE_OPERATION && is_hoisted(pause))
        put_line(lowering, at, 1, "monc_frame->monc_outcome = monc_call_outcome(%s);",
                 call_of(lowering->pen.proxy));
    put_line(lowering, at, 0, "}");
    lowering->pen.shift = outer_shift;
}

static void put_first_call(struct lowering *lowering, const struct pause *pause) {
    struct span arguments = span_inside(pause->operation->token + 1);
    put(lowering, "for (%s%s", inner_call(lowering, pause->callee, "0"),
        span_is_empty(arguments) ? "" : ", ");
    render(lowering, arguments);
    put(lowering, "); monc_is_paused(%s);) ", call_of(lowering->pen.proxy));
}

/* Writes what decides whether the operation pauses at all. */
static void put_test(struct lowering *lowering, const struct pause *pause, struct span statement) {
    const struct node *operation = pause->operation;
    if (pause->kind == PAUSE_CALL) {
        put_first_call(lowering, pause);
    } else if (operation->kind == NODE_AWAIT) {
        put(lowering, is_hoisted(pause) ? "if (!(monc_frame->monc_outcome = !!(" : "if (!(");
        render(lowering, operation->construct->guard);
        put(lowering, is_hoisted(pause) ? "))) " : ")) ");
    } else if (node_is_signal(operation)) {
        /* Called from inside, an entry does not leave after its tail signal. */
        if (is_tail_signal(lowering->plan, operation)) {
            put(lowering, "if (monc_this == %s) ", FRAME_CALL);
            render(lowering, statement);
            put(lowering, " else ");
        }
        put(lowering, "if (!monc_empty(monc_frame->monc_signalled = ");
        put_condition(lowering, operation);
        put(lowering, ")) ");
    }
}

/* Afterwards the statement has the results in place of what was done here. */
static void put_operation(struct lowering *lowering, const struct pause *pause,
                          struct span statement) {
    const struct node *operation = pause->operation;
    if (pause->precondition.first) {
        put(lowering, "if (%s(monc_frame->monc_reached = !!(%s))) ",
            pause->runs_if_false ? "!" : "", render_flat(lowering, pause->precondition));
        override_span(lowering, pause->precondition, "monc_frame->monc_reached");
    }
    put_test(lowering, pause, statement);
    put_pause(lowering, pause);
    if (!is_hoisted(pause)) return;
    const char *result = "monc_frame->monc_outcome";
    if (pause->callee)
        result = pause->callee->result
                     ? FORMAT(lowering, "%s.monc_result", inner_frame(lowering, pause->callee))
                     : "((void)0)";
    override_span(lowering, (struct span){operation->span.first, operation->token[1].match + 1},
                  result);
}

/* while (TEST) BODY        for (;;) { PAUSE if (!(TEST)) break; BODY } */
static void write_loop(struct lowering *lowering, const struct hook *hook) {
    const struct pause *pause = hook->subject;
    struct token *keyword = hook->span.first;
    struct span test = span_inside(keyword + 1);
    struct span body = {test.end + 1, hook->span.end};
    if (token_is(keyword, "for")) {
        test.first = span_find(test, ";") + 1;
        test.end = span_find(test, ";");
        render(lowering, (struct span){keyword, test.first});
        render(lowering, (struct span){test.end, body.first});
    } else {
        put(lowering, "for (;;)");
    }
    put(lowering, " {");
    start_line(lowering, keyword, 1);
    put_operation(lowering, pause, hook->span);
    put_line(lowering, keyword, 1, "if (!(");
    render(lowering, test);
    put(lowering, ")) break;");
    break_line(lowering, keyword, 1);
    render_with_lead(lowering, body);
    put_line(lowering, keyword, 0, "}");
}

static bool has_room(const struct hook *hook) {
    const struct pause *pause = hook->subject;
    return pause->statement->parent->kind == NODE_BLOCK || token_is(hook->span.first, "when");
}

static void write_pause(struct lowering *lowering, const struct hook *hook) {
    const struct pause *pause = hook->subject;
    bool is_one_block = !is_hoisted(pause) && pause->operation->kind == NODE_CONDITION &&
                        node_is_wait(pause->operation);
    bool needs_braces = !is_one_block && !has_room(hook);
    if (needs_braces) put(lowering, "{ ");
    put_operation(lowering, pause, hook->span);
    if (is_hoisted(pause)) {
        break_line(lowering, pause->statement->token, 0);
        render(lowering, hook->span);
    }
    if (needs_braces) put(lowering, " }");
}

static void write_own_step(struct lowering *lowering, const struct hook *hook) {
    const struct pause *pause = hook->subject;
    const struct proxy *proxy = lowering->pen.proxy;
    const char *where = is_region_proxy(proxy)
                            ? region_site(lowering, proxy->body->construct)
                            : site(lowering, proxy->function->monitor->name, proxy->function->name);
    put(lowering, "%sif (monc_pause_if_away(%s, %u, %s)) ", has_room(hook) ? "" : "{ ",
        call_of(proxy), pause->number, where);
    put_pause(lowering, pause);
    break_line(lowering, pause->statement->token, 0);
    render(lowering, hook->span);
    if (!has_room(hook)) put(lowering, " }");
}

static struct span with_semicolon(const struct node *statement) {
    struct span span = statement->kind == NODE_AWAIT ? statement->construct->span : statement->span;
    span.end += !token_in(span.end - 1, "; }") && !token_is(span.first, "when");
    return span;
}

/* The steps come last in the list, so their hooks go outside the others. */
void hook_pauses(struct lowering *lowering, const struct proxy *proxy) {
    EACH (pause, proxy->pauses) {
        hook_writer *write = node_is_loop(pause->statement) ? write_loop : write_pause;
        if (pause->kind == PAUSE_OWN_THREAD) write = write_own_step;
        hook_outermost(lowering, with_semicolon(pause->statement), write, pause);
    }
}

void put_dispatch(struct lowering *lowering, const struct proxy *proxy, const struct token *at) {
    put_line(lowering, at, 1, "MONC_RESUME(%s,", call_of(proxy));
    EACH (pause, proxy->pauses)
        put(lowering, " case %u: goto monc_resume_%u;", pause->number, pause->number);
    put(lowering, "%s)", proxy->pauses.count ? "" : " ;");
    EACH (field, proxy->resident) {
        if (field->symbol->kind == SYMBOL_PARAMETER)
            put_line(lowering, at, 1, "%s", copying(lowering, field->symbol, true));
    }
    if (proxy->mixes_declarations) put_line(lowering, at, 1, "MONC_BEGIN_MIXING");
}

void put_end_of_pauses(struct lowering *lowering, const struct token *at) {
    const struct proxy *proxy = lowering->pen.proxy;
    if (proxy && proxy->mixes_declarations) put_line(lowering, at, 1, "MONC_END_MIXING");
}
