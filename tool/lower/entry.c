/* entry int get(void) { ... return slot[i]; }
 *
 *     int Buffer_get(void) {
 *         monc_enter(&Buffer.monc_lock);
 *         ...
 *         int monc_result = Buffer.slot[i];
 *         monc_leave(&Buffer.monc_lock);
 *         return monc_result;
 *     }
 *
 * An entry that is also called from inside takes a flag, monc_outside, that says whether to enter
 * and leave. */
#include "lower/effects.h"
#include "lower/monitor.h"
#include "lower/names.h"
#include "lower/operations.h"
#include "lower/proxy.h"
#include "lower/region.h"
#include "lower/types.h"

static bool is_called_inside(struct lowering *lowering, const struct function *entry) {
    return table_get_at(&monitor_facts(lowering, entry->monitor)->called_inside, entry) != NULL;
}

static uint32_t entry_writes(struct lowering *lowering, const struct function *entry) {
    return monitor_facts(lowering, entry->monitor)->has_guards
               ? fields_written(lowering, entry->body)
               : ALL_FIELDS;
}

static const char *entry_site(struct lowering *lowering, const struct function *entry) {
    return site(lowering, entry->monitor->name, entry->name);
}

static void put_leave(struct lowering *lowering, const struct token *at, unsigned depth) {
    const struct function *entry = lowering->function;
    put_line(lowering, at, depth, "%s%s;",
             is_called_inside(lowering, entry) ? "if (monc_outside) " : "",
             leave_call(lowering, monitor_lock(lowering, entry->monitor), lowering->entry_writes,
                        entry_site(lowering, entry)));
}

/* Whether several statements can stand where this one does, each on a line of its own. */
static bool has_room(const struct node *statement) {
    return statement->parent->kind == NODE_BLOCK && statement->span.first->starts_line &&
           !statement->span.first->expansion;
}

void put_returned_value(struct lowering *lowering, const struct node *exit) {
    struct span value = {exit->span.first + 1, exit->span.end - 1};
    bool has_comma = span_find(value, ",") < value.end;
    put(lowering, "%s", has_comma ? "(" : "");
    render(lowering, value);
    put(lowering, "%s;", has_comma ? ")" : "");
}

static void write_return(struct lowering *lowering, const struct hook *hook) {
    const struct node *exit = hook->subject;
    const struct function *entry = lowering->function;
    const struct node *value = node_child(exit, 0);
    bool is_computed = value && !is_constant_or_local(value);
    unsigned depth = !has_room(exit) || (is_computed && exit->sibling);
    if (depth) put(lowering, "{");
    if (is_computed) {
        put_line(lowering, exit->token, depth, "%s%s",
                 returns_value(entry)
                     ? declare(lowering, result_type(entry), "monc_result", entry->symbol)
                     : "",
                 returns_value(entry) ? " = " : "");
        put_returned_value(lowering, exit);
    }
    put_leave(lowering, exit->token, depth);
    put_line(lowering, exit->token, depth, "%s",
             !is_computed           ? ""
             : returns_value(entry) ? "return monc_result;"
                                    : "return;");
    if (!is_computed) render(lowering, hook->span);
    if (depth) put_line(lowering, exit->token, 0, "}");
}

/* Whether the signal is directly followed by its return, which then has no leaving to do. */
static bool runs_into(const struct node *signal, const struct node *exit) {
    return signal->parent->kind == NODE_BLOCK && signal->sibling == exit &&
           (exit || !signal->parent->parent);
}

static void write_tail_signal(struct lowering *lowering, const struct hook *hook) {
    const struct node *signal = hook->subject;
    struct node *exit = NULL;
    is_tail_signal(signal, &exit);
    bool may_stay = is_called_inside(lowering, lowering->function);
    if (!may_stay && runs_into(signal, exit)) {
        put_signal(lowering, signal, "_leave");
        put(lowering, ";");
        return;
    }
    const struct node *value = exit ? node_child(exit, 0) : NULL;
    put(lowering, "{");
    if (may_stay) put_line(lowering, signal->token, 1, "if (monc_outside) {");
    put_line(lowering, signal->token, 1 + may_stay, "%s", "");
    put_signal(lowering, signal, "_leave");
    put(lowering, ";");
    put_line(lowering, signal->token, 1 + may_stay, "return%s%s;", value ? " " : "",
             value ? render_flat(lowering, value->span) : "");
    if (may_stay) {
        put_line(lowering, signal->token, 1, "}");
        put_line(lowering, signal->token, 1, "%s", "");
        put_signal(lowering, signal, "");
        put(lowering, ";");
    }
    put_line(lowering, signal->token, 0, "}");
}

/* Returns whether the entry's end still has to leave. */
static bool hook_exits(struct lowering *lowering, const struct function *entry) {
    bool end_leaves = can_complete(entry->body);
    const struct node *already_left = NULL;
    EACH_NODE (node, entry->body) {
        struct node *exit = NULL;
        if (node->kind == NODE_RETURN && node != already_left)
            hook_node(lowering, node, write_return);
        if (!is_tail_signal(node, &exit)) continue;
        hook_span(lowering, (struct span){node->span.first, node->span.end + 1}, write_tail_signal,
                  node);
        if (is_called_inside(lowering, entry) || !runs_into(node, exit)) continue;
        already_left = exit;
        end_leaves &= exit != NULL;
    }
    return end_leaves;
}

/* A `return` cannot be rewritten if a system macro hides it, or if a region or a cleanup function
 * has to end between it and leaving. */
static bool needs_cleanup(const struct function *entry) {
    EACH_NODE (node, entry->body) {
        if (node->kind == NODE_DECLARATION && node->symbol->has_cleanup) return true;
        if (node->kind == NODE_RETURN && (node_region(node) || !token_is(node->token, "return")))
            return true;
    }
    return false;
}

void put_entry_statements(struct lowering *lowering, const struct function *entry) {
    if (entry->when) {
        break_line(lowering, entry->span.first, 1);
        render(lowering, entry->when->construct->span);
    }
    break_line(lowering, entry->span.first, 1);
    if (token_is(entry->opening_brace + 1, "__label__")) {
        render(lowering, (struct span){entry->opening_brace, entry->span.end});
        return;
    }
    render_with_lead(lowering, span_inside(entry->opening_brace));
    render_lead(lowering, entry->opening_brace->match);
}

static void write_tail_before_cleanup(struct lowering *lowering, const struct hook *hook) {
    put(lowering, "{ if (monc_held_%u) ", lowering->held);
    put_signal(lowering, hook->subject, "_leave");
    put(lowering, "; else ");
    put_signal(lowering, hook->subject, "");
    put(lowering, "; monc_held_%u = 0; }", lowering->held);
}

static void put_body_with_cleanup(struct lowering *lowering, const struct function *entry) {
    const char *lock = monitor_lock(lowering, entry->monitor);
    lowering->held = put_leave_at_exit(
        lowering, entry->span.first,
        is_called_inside(lowering, entry) ? FORMAT(lowering, "monc_outside ? %s : 0", lock) : lock,
        lowering->entry_writes, entry_site(lowering, entry));
    EACH_NODE (node, entry->body) {
        struct node *exit = NULL;
        if (is_tail_signal(node, &exit))
            hook_span(lowering, (struct span){node->span.first, node->span.end + 1},
                      write_tail_before_cleanup, node);
    }
    put_entry_statements(lowering, entry);
}

static void put_body(struct lowering *lowering, const struct function *entry) {
    struct token *first = entry->span.first;
    bool may_stay = is_called_inside(lowering, entry);
    put(lowering, " {%s", take_line_comment(lowering, entry->opening_brace + 1));
    if (may_stay) put_line(lowering, first, 1, "if (monc_outside) {");
    put_entering(lowering, entry, 1 + may_stay);
    if (may_stay) put_line(lowering, first, 1, "}");
    struct token *closing = entry->opening_brace->match;
    if (needs_cleanup(entry)) {
        put_body_with_cleanup(lowering, entry);
    } else {
        bool end_leaves = hook_exits(lowering, entry);
        put_entry_statements(lowering, entry);
        if (end_leaves) put_leave(lowering, closing->starts_line ? closing : first, 1);
    }
    put_line(lowering, closing->starts_line ? closing : first, 0, "}");
}

static void put_entry_with_flag(struct lowering *lowering, const struct function *entry) {
    const struct monitor *monitor = entry->monitor;
    const char *name = private_name(lowering, monitor, entry->name);
    const char *extra =
        with_comma(lowering, self_parameter(lowering, monitor), "monc_bool monc_outside");
    declare_head_ahead(lowering, entry, "static ", name, extra);
    put_head(lowering, entry, "static ", name, extra);
    put_body(lowering, entry);
    output_paragraph(lowering->out);
    put_line(lowering, entry->span.first, 0, "%s", "");
    put_public_head(lowering, entry);
    put(lowering, " {");
    put_line(lowering, entry->span.first, 1, "%s%s(%s);", returns_value(entry) ? "return " : "",
             name,
             argument_list(lowering, entry,
                           with_comma(lowering, self_argument(lowering, monitor), "1"), ""));
    put_line(lowering, entry->span.first, 0, "}");
}

void put_entry(struct lowering *lowering, const struct function *entry) {
    lowering->entry_writes = entry_writes(lowering, entry);
    struct proxy *proxy = plan_proxy(lowering, entry->body);
    if (proxy) {
        put_proxy_entry(lowering, proxy);
    } else if (is_called_inside(lowering, entry)) {
        put_entry_with_flag(lowering, entry);
    } else {
        put_public_head(lowering, entry);
        put_body(lowering, entry);
    }
}
