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

#include <string.h>

static const char call[] = "&monc_frame->monc_call";

static const char *field_name(struct lowering *lowering, const struct symbol *local) {
    if (!local->namesake) return local->name;
    return FORMAT(lowering, "monc_%s_%zu", local->name,
                  (size_t)(local->token - local->owner->span.first));
}

static bool is_saved(const struct pause *pause, const struct symbol *local) {
    EACH(saved, pause->saved) {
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
        lowering, at, 1, "monc_pause_await%s(%s, %u, &%s, %s, %s);", time_limit ? "_for" : "", call,
        pause->number, guard.name,
        with_comma(lowering, count ? "monc_frame->monc_slots" : "0", time_limit ? time_limit : ""),
        guard.site);
}

static void put_pause_call(struct lowering *lowering, const struct pause *pause,
                           const struct token *at) {
    const struct node *operation = pause->operation;
    put_line(lowering, at, 1, "monc_pause_%s(%s, %u, ", operation->text, call, pause->number);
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
    EACH(local, pause->saved) put_copy(lowering, at, local, true);
    put_line(lowering, at, 1, "%s", pausing_return(lowering));
    put_line(lowering, at, 0, "monc_resume_%u:;", pause->number);
    EACH(local, pause->saved) {
        if (local->kind != SYMBOL_PARAMETER) put_copy(lowering, at, local, false);
    }
    if (has_outcome(pause))
        put_line(lowering, at, 1, "monc_frame->monc_outcome = monc_call_outcome(%s);", call);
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

static void write_tail_signal(struct lowering *lowering, const struct hook *hook) {
    put_signal(lowering, hook->subject, "_last");
    put(lowering, ";");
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

static struct span with_semicolon(const struct node *statement) {
    struct span span = statement->kind == NODE_AWAIT ? statement->construct->span : statement->span;
    span.end += !token_in(span.end - 1, "; }") && !token_is(span.first, "when");
    return span;
}

static void hook_pauses(struct lowering *lowering, struct proxy *proxy) {
    struct table is_stored = {0};
    EACH(pause, proxy->pauses) {
        hook_outermost(lowering, with_semicolon(pause->statement), write_pause, pause);
        EACH(local, pause->saved) {
            if (table_get_at(&is_stored, local)) continue;
            table_set_at(lowering->arena, &is_stored, local, local);
            PUSH(lowering->arena, proxy->stored, local);
            prepare_local(lowering, local);
        }
    }
}

static void put_dispatch(struct lowering *lowering, const struct proxy *proxy,
                         const struct token *at) {
    put_line(lowering, at, 1, "switch (monc_resume_point(%s)) {", call);
    EACH(pause, proxy->pauses)
    put(lowering, " case %u: goto monc_resume_%u;", pause->number, pause->number);
    put(lowering, " default: break; }");
}

/* `own_fields` are those that only an entry's or only a region's frame has. */
static void declare_frame(struct lowering *lowering, const struct proxy *proxy, const char *tag,
                          const char *own_fields) {
    struct buffer text = {.arena = lowering->arena};
    buffer_format(&text, "struct %s {\n    monc_call monc_call;\n%s", tag, own_fields);
    EACH(local, proxy->stored)
    buffer_format(&text, "    %s;\n",
                  declare_assignable(lowering, local->type, field_name(lowering, local), local));
    bool is_timed = false;
    bool signals = false;
    EACH(pause, proxy->pauses) {
        is_timed |= has_outcome(pause);
        signals |= !is_wait(pause->operation);
    }
    if (is_timed) buffer_put(&text, "    monc_bool monc_reached, monc_outcome;\n");
    if (signals) buffer_put(&text, "    monc_condition *monc_signalled;\n");
    if (proxy->most_slots) buffer_format(&text, "    void *monc_slots[%zu];\n", proxy->most_slots);
    buffer_put(&text, "};");
    declare_ahead(lowering, proxy->body->token, text.bytes);
}

static const char *result_field(struct lowering *lowering, const struct function *function) {
    return FORMAT(
        lowering, "    %s;\n",
        declare_assignable(lowering, result_type(function), "monc_result", function->symbol));
}

static void put_resumable_entry(struct lowering *lowering, struct proxy *proxy, const char *name,
                                const char *tag) {
    const struct function *entry = proxy->function;
    const struct monitor *monitor = entry->monitor;
    EACH_NODE(node, entry->body) {
        struct node *exit = NULL;
        if (is_tail_signal(node, &exit))
            hook_span(lowering, with_semicolon(node), write_tail_signal, node);
    }
    hook_pauses(lowering, proxy);
    put_head(lowering, entry, "static __inline__ ", name,
             with_comma(lowering, FORMAT(lowering, "struct %s *monc_frame", tag),
                        self_parameter(lowering, monitor)));
    put(lowering, " {%s", take_line_comment(lowering, entry->opening_brace + 1));
    if (monitor->is_type)
        put_line(lowering, entry->span.first, 1, "(void)%s;", monitor->self->name);
    put_dispatch(lowering, proxy, entry->span.first);
    lowering->proxy = proxy;
    put_entry_statements(lowering, entry);
    lowering->proxy = NULL;
    put_line(lowering, entry->span.first, 0, "}");
    declare_frame(
        lowering, proxy, tag,
        FORMAT(lowering, "%s%s",
               monitor->is_type ? FORMAT(lowering, "    %s *monc_self;\n", monitor->name) : "",
               returns_value(entry) ? result_field(lowering, entry) : ""));
}

void put_proxy_entry(struct lowering *lowering, struct proxy *proxy) {
    const struct function *entry = proxy->function;
    const struct monitor *monitor = entry->monitor;
    const struct token *at = entry->span.first;
    const char *name = private_name(lowering, monitor, entry->name);
    const char *tag = FORMAT(lowering, "%s__frame", name);
    const char *keep = returns_value(entry) ? "monc_frame->monc_result = " : "";
    put_resumable_entry(lowering, proxy, name, tag);

    output_paragraph(lowering->out);
    put_line(lowering, at, 0, "static void %s__resume(monc_call *monc_paused) {", name);
    put_line(lowering, at, 1, "struct %s *monc_frame = (struct %s *)monc_paused;", tag, tag);
    put_line(lowering, at, 1, "%s%s(%s);", keep, name,
             argument_list(lowering, entry,
                           monitor->is_type ? "monc_frame, monc_frame->monc_self" : "monc_frame",
                           "monc_frame->"));
    put_line(lowering, at, 0, "}");

    output_paragraph(lowering->out);
    put_line(lowering, at, 0, "%s", "");
    put_public_head(lowering, entry);
    put(lowering, " {");
    put_line(lowering, at, 1, "struct %s monc_frame[1];", tag);
    put_entering(lowering, entry, 1);
    if (monitor->is_type)
        put_line(lowering, at, 1, "monc_frame->monc_self = %s;", monitor->self->name);
    put_line(lowering, at, 1, "monc_call_begin(%s);", call);
    put_line(lowering, at, 1, "%s%s(%s);", keep, name,
             argument_list(lowering, entry,
                           with_comma(lowering, "monc_frame", self_argument(lowering, monitor)),
                           ""));
    put_line(lowering, at, 1, "monc_call_finish(%s, %s, %s__resume, %s, %s);",
             monitor_lock(lowering, monitor), call, name,
             fields_text(lowering, lowering->entry_writes),
             site(lowering, monitor->name, entry->name));
    if (returns_value(entry)) put_line(lowering, at, 1, "return monc_frame->monc_result;");
    put_line(lowering, at, 0, "}");
}

static void write_exit(struct lowering *lowering, const struct hook *hook) {
    struct node *jump = hook->subject;
    PUSH(lowering->arena, lowering->proxy->exits, jump);
    put(lowering, "{ ");
    if (jump->kind == NODE_RETURN && jump->children.count) {
        put(lowering, "monc_frame->monc_result = (");
        render(lowering, (struct span){jump->span.first + 1, jump->span.end - 1});
        put(lowering, "); ");
    }
    put(lowering, "monc_frame->monc_exit = %zu; return; }", lowering->proxy->exits.count);
}

static struct slots *outline_region(struct lowering *lowering, struct proxy *proxy,
                                    const char *name) {
    const struct construct *region = proxy->body->construct;
    const char *head = FORMAT(lowering, "static __inline__ void %s(monc_call *monc_paused)", name);
    EACH_NODE(node, proxy->body) {
        if (jumps_out_of(node, proxy->body)) hook_node(lowering, node, write_exit);
    }
    hook_pauses(lowering, proxy);
    struct slots *slots =
        outline_begin(lowering, (struct span){region->object.end, region->span.end}, NULL)->slots;
    lowering->dedent = indentation_at(region->keyword);
    lowering->proxy = proxy;
    put_dispatch(lowering, proxy, region->keyword);
    put_region_body(lowering, region);
    outline_end(lowering, region->keyword, head,
                FORMAT(lowering,
                       "struct %s *monc_frame = (struct %s *)monc_paused; monc_vars monc_variables "
                       "= monc_frame->monc_variables;",
                       name, name));

    bool has_result = false;
    EACH(jump, proxy->exits) has_result |= jump->kind == NODE_RETURN && jump->children.count;
    declare_frame(lowering, proxy, name,
                  FORMAT(lowering, "    void *monc_variables[%zu];\n%s%s",
                         slots->list.count + !slots->list.count,
                         proxy->exits.count ? "    int monc_exit;\n" : "",
                         has_result ? result_field(lowering, proxy->function) : ""));
    declare_ahead(lowering, region->keyword, FORMAT(lowering, "%s;", head));
    return slots;
}

/* If the body cannot just end, the last jump needs no test, and the C compiler can see that. */
static void put_exits(struct lowering *lowering, const struct proxy *proxy) {
    const struct node *region = proxy->body;
    bool ends_function = !region->sibling && !region->parent->parent &&
                         returns_value(proxy->function) &&
                         strcmp(proxy->function->name, "main") != 0;
    for (size_t i = 0; i < proxy->exits.count; i++) {
        const struct node *jump = proxy->exits.items[i];
        bool is_certain = i + 1 == proxy->exits.count &&
                          (!can_complete(region) || (ends_function && jump->kind == NODE_RETURN));
        bool has_result = jump->kind == NODE_RETURN && jump->children.count;
        put_line(lowering, region->construct->keyword, 1, "%s%s",
                 is_certain ? "" : FORMAT(lowering, "if (monc_frame->monc_exit == %zu) ", i + 1),
                 has_result ? "return monc_frame->monc_result;"
                            : FORMAT(lowering, "%s%s%s;", jump->token->text, *jump->text ? " " : "",
                                     jump->text));
    }
}

void put_proxy_region(struct lowering *lowering, struct proxy *proxy, uint32_t written) {
    const struct construct *region = proxy->body->construct;
    const struct token *at = region->keyword;
    const char *name = FORMAT(lowering, "monc_region_%u", ++lowering->outlined);
    const struct slots *slots = outline_region(lowering, proxy, name);
    const char *lock = region_lock(lowering, region);
    put_line(lowering, at, 1, "struct %s monc_frame[1];", name);
    put_line(lowering, at, 1, "monc_enter(%s, %s);", lock, region_site(lowering, region));
    for (size_t i = 0; i < slots->list.count; i++)
        put_line(lowering, at, 1, "monc_frame->monc_variables[%zu] = %s;", i,
                 slot_value(lowering, slots->list.items[i]));
    if (proxy->exits.count) put_line(lowering, at, 1, "monc_frame->monc_exit = 0;");
    put_line(lowering, at, 1, "monc_call_begin(%s);", call);
    put_line(lowering, at, 1, "%s(%s);", name, call);
    put_line(lowering, at, 1, "monc_call_finish(%s, %s, %s, %s, %s);", lock, call, name,
             fields_text(lowering, written), region_site(lowering, region));
    put_exits(lowering, proxy);
}
