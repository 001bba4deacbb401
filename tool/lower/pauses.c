/* if (count == 8) not_full.wait();
 *
 *     if (Buffer.count == 8) {
 *         monc_frame->x = x;
 *         monc_pause_wait(&monc_frame->monc_call, 1, &Buffer.not_full, 0, ...);
 *         return;
 *     monc_resume_1:;
 *     }
 */
#include "lower/proxy.h"

#include "lower/monitor.h"
#include "lower/names.h"
#include "lower/operations.h"
#include "lower/region.h"
#include "lower/types.h"

static const char *field_name(struct lowering *lowering, const struct symbol *local) {
    if (!local->namesake) return local->name;
    return FORMAT(lowering, "monc_%s_%zu", local->name,
                  (size_t)(local->token - local->owner->span.first));
}

static bool is_saved(const struct pause *pause, const struct symbol *local) {
    EACH (saved, pause->saved) {
        if (saved == local) return true;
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
    const struct construct *await = pause->operation->construct;
    struct outlined_guard guard = outline_guard(lowering, pause->operation);
    size_t count = guard.slots->list.count;
    if (count > lowering->proxy->most_slots) lowering->proxy->most_slots = count;
    for (size_t i = 0; i < count; i++) {
        const struct slot *slot = guard.slots->list.items[i];
        put_line(lowering, at, 1, "monc_frame->monc_slots[%zu] = %s;", i,
                 is_saved(pause, slot->symbol)
                     ? FORMAT(lowering, "&monc_frame->%s", field_name(lowering, slot->symbol))
                     : slot_value(lowering, slot));
    }
    const char *time_limit =
        await->time_limit.first ? render_flat(lowering, await->time_limit) : NULL;
    put_line(
        lowering, at, 1, "monc_pause_await%s(%s, %u, &%s, %s, %s);", time_limit ? "_for" : "",
        FRAME_CALL, pause->number, guard.name,
        with_comma(lowering, count ? "monc_frame->monc_slots" : "0", time_limit ? time_limit : ""),
        guard.site);
}

static void put_pause_call(struct lowering *lowering, const struct pause *pause,
                           const struct token *at) {
    const struct node *operation = pause->operation;
    put_line(lowering, at, 1, "monc_pause_%s(%s, %u, ", operation->text, FRAME_CALL, pause->number);
    if (is_wait(operation)) {
        put_condition(lowering, operation);
        put_wait_arguments(lowering, operation);
    } else {
        put(lowering, "monc_frame->monc_signalled");
    }
    put(lowering, ", %s);", condition_site(lowering, operation));
}

static const char *pausing_return(struct lowering *lowering) {
    const struct proxy *proxy = lowering->proxy;
    if (proxy->body->kind == NODE_REGION || !returns_value(proxy->function)) return "return;";
    return FORMAT(
        lowering, "return (%s){0};",
        declare_assignable(lowering, result_type(proxy->function), "", proxy->function->symbol));
}

static bool has_outcome(const struct pause *pause) {
    return pause->statement != pause->operation;
}

/* A wait's arguments may change locals, so those are saved after them. */
static void put_pause(struct lowering *lowering, const struct pause *pause) {
    const struct token *at = pause->operation->token;
    put(lowering, "{");
    if (pause->operation->kind == NODE_AWAIT)
        put_pause_await(lowering, pause, at);
    else
        put_pause_call(lowering, pause, at);
    EACH (local, pause->saved) put_copy(lowering, at, local, true);
    put_line(lowering, at, 1, "%s", pausing_return(lowering));
    put_line(lowering, at, 0, "monc_resume_%u:;", pause->number);
    EACH (local, pause->saved) {
        if (local->kind != SYMBOL_PARAMETER) put_copy(lowering, at, local, false);
    }
    if (has_outcome(pause))
        put_line(lowering, at, 1, "monc_frame->monc_outcome = monc_call_outcome(%s);", FRAME_CALL);
    put_line(lowering, at, 0, "}");
}

/* Writes the `if` that decides whether the operation pauses at all. */
static void put_test(struct lowering *lowering, const struct pause *pause) {
    const struct node *operation = pause->operation;
    if (operation->kind == NODE_AWAIT) {
        put(lowering, has_outcome(pause) ? "if (!(monc_frame->monc_outcome = !!(" : "if (!(");
        render(lowering, operation->construct->guard);
        put(lowering, has_outcome(pause) ? "))) " : ")) ");
    } else if (!is_wait(operation)) {
        put(lowering, "if (!monc_empty(monc_frame->monc_signalled = ");
        put_condition(lowering, operation);
        put(lowering, ")) ");
    }
}

static struct span precondition_span(const struct pause *pause) {
    struct token *end = pause->precondition->sibling->span.first;
    while (!token_is(end, "&&")) end--;
    return (struct span){pause->statement->token + 2, end};
}

static void write_pause(struct lowering *lowering, const struct hook *hook) {
    const struct pause *pause = hook->subject;
    bool is_alone = !has_outcome(pause) && pause->operation->kind == NODE_CONDITION &&
                    is_wait(pause->operation);
    bool needs_braces = !is_alone && pause->statement->parent->kind != NODE_BLOCK &&
                        !token_is(hook->span.first, "when");
    if (needs_braces) put(lowering, "{ ");
    if (pause->precondition) {
        put(lowering, "if ((monc_frame->monc_reached = !!(%s))) ",
            render_flat(lowering, precondition_span(pause)));
        replace_span(lowering, precondition_span(pause), "monc_frame->monc_reached");
    }
    put_test(lowering, pause);
    put_pause(lowering, pause);
    if (has_outcome(pause)) {
        struct node *operation = pause->operation;
        override_span(lowering, (struct span){operation->span.first, operation->token[1].match + 1},
                      "monc_frame->monc_outcome");
        break_line(lowering, pause->statement->token, 0);
        render(lowering, hook->span);
    }
    if (needs_braces) put(lowering, " }");
}

/* Saving reads a local, and restoring writes it. */
static void prepare_local(struct lowering *lowering, const struct symbol *local) {
    if (local->kind == SYMBOL_PARAMETER) return;
    const struct node *statement = local->declaration->parent;
    if (local->type->is_const)
        drop_token(lowering,
                   local->type->kind == TYPE_POINTER ? local->token - 1 : statement->span.first);
    if (!local->declaration->initialiser)
        wrap_span(lowering,
                  span_of(span_find((struct span){local->token + 1, statement->span.end}, ", ;")),
                  " = {0}", "");
}

struct span with_semicolon(const struct node *statement) {
    struct span span = statement->kind == NODE_AWAIT ? statement->construct->span : statement->span;
    span.end += !token_in(span.end - 1, "; }") && !token_is(span.first, "when");
    return span;
}

void hook_pauses(struct lowering *lowering, struct proxy *proxy) {
    struct table is_stored = {0};
    EACH (pause, proxy->pauses) {
        hook_outermost(lowering, with_semicolon(pause->statement), write_pause, pause);
        EACH (local, pause->saved) {
            if (table_get_at(&is_stored, local)) continue;
            table_set_at(lowering->arena, &is_stored, local, local);
            PUSH(lowering->arena, proxy->stored, local);
            prepare_local(lowering, local);
        }
    }
}

void put_dispatch(struct lowering *lowering, const struct proxy *proxy, const struct token *at) {
    put_line(lowering, at, 1, "switch (monc_resume_point(%s)) {", FRAME_CALL);
    EACH (pause, proxy->pauses)
        put(lowering, " case %u: goto monc_resume_%u;", pause->number, pause->number);
    put(lowering, " default: break; }");
}

void declare_frame(struct lowering *lowering, const struct proxy *proxy, const char *tag,
                   const char *own_fields) {
    struct buffer text = {.arena = lowering->arena};
    buffer_format(&text, "struct %s {\n    monc_call monc_call;\n%s", tag, own_fields);
    EACH (local, proxy->stored)
        buffer_format(
            &text, "    %s;\n",
            declare_assignable(lowering, local->type, field_name(lowering, local), local));
    bool is_timed = false;
    bool signals = false;
    EACH (pause, proxy->pauses) {
        is_timed |= has_outcome(pause);
        signals |= !is_wait(pause->operation);
    }
    if (is_timed) buffer_put(&text, "    monc_bool monc_reached, monc_outcome;\n");
    if (signals) buffer_put(&text, "    monc_condition *monc_signalled;\n");
    if (proxy->most_slots) buffer_format(&text, "    void *monc_slots[%zu];\n", proxy->most_slots);
    buffer_put(&text, "};");
    declare_ahead(lowering, proxy->body->token, text.bytes);
}

const char *result_field(struct lowering *lowering, const struct function *function) {
    return FORMAT(
        lowering, "    %s;\n",
        declare_assignable(lowering, result_type(function), "monc_result", function->symbol));
}
