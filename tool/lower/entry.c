/* entry int get(void) { ... return slot[i]; }
 *
 *     int Buffer_get(void) {
 *         MONC_ENTER_UNTIL_EXIT(monc_inside, &Buffer.monc_lock, MONC_AT("Buffer.get"));
 *         ...
 *         return Buffer.slot[i];
 *     }
 *
 * The statements of a split entry are a function of their own. It is given the address of
 * monc_inside, for its tail signals, or null when it is called from inside. */
#include "lower/monitor.h"
#include "lower/names.h"
#include "lower/proxy.h"

void open_entry(struct lowering *lowering, const struct body_plan *plan) {
    const struct token *brace = lowering->function->opening_brace;
    put(lowering, " {%s", plan->keeps_braces ? "" : take_line_comment(lowering, brace + 1));
}

void finish_entry(struct lowering *lowering, const struct body_plan *plan) {
    const struct function *entry = lowering->function;
    struct token *first = entry->span.first;
    struct token *closing = entry->opening_brace->match;
    if (entry->when) {
        break_line(lowering, first, 1);
        render(lowering, entry->when->construct->span);
    }
    put_statements(lowering, first, (struct span){entry->opening_brace, closing + 1},
                   plan->keeps_braces);
    put_end_of_pauses(lowering, first);
    put_line(lowering, closing->starts_line ? closing : first, 0, "}");
}

void open_public(struct lowering *lowering, const struct function *function) {
    output_paragraph(lowering->pen.out);
    start_line(lowering, function->span.first, 0);
    put_public_head(lowering, function);
    put(lowering, " {");
}

void close_public(struct lowering *lowering, const struct function *function) {
    if (plan_of_function(lowering->plan, function)->never_returns)
        put_line(lowering, function->span.first, 1, "__builtin_unreachable();");
    put_line(lowering, function->span.first, 0, "}");
}

static void put_call_and_leaving(struct lowering *lowering, const struct token *at,
                                 const char *call, bool returns) {
    if (!returns) {
        put_line(lowering, at, 1, "%s;", call);
        put_leaving(lowering, at, 1);
        return;
    }
    put_line(lowering, at, 1, "{");
    put_line(lowering, at, 2, "__extension__ __auto_type monc_result = %s;", call);
    put_leaving(lowering, at, 2);
    put_line(lowering, at, 2, "return monc_result;");
    put_line(lowering, at, 1, "}");
}

static void put_split_entry(struct lowering *lowering, const struct body_plan *plan) {
    const struct function *entry = lowering->function;
    const struct monitor *monitor = entry->monitor;
    const char *self = self_parameter(lowering, monitor);
    struct head head = {entry, "static ", private_name(lowering, monitor, entry->name),
                        with_comma(lowering, *self ? FORMAT(lowering, "%s MONC_UNUSED", self) : "",
                                   "monc_stay *monc_inside MONC_UNUSED"),
                        .is_inner = true};
    declare_head_ahead(lowering, head);
    put_head(lowering, head);
    open_entry(lowering, plan);
    finish_entry(lowering, plan);

    open_public(lowering, entry);
    put_entering_monitor(lowering, entry, plan);
    const char *extra = with_comma(lowering, self_argument(lowering, monitor), "&monc_inside");
    bool returns = returns_value(entry) && !plan_of_function(lowering->plan, entry)->never_returns;
    const char *call =
        FORMAT(lowering, "%s(%s)", head.name, argument_list(lowering, entry, extra, ""));
    if (plan_of_monitor(lowering->plan, monitor)->has_invariants)
        put_call_and_leaving(lowering, entry->span.first, call, returns);
    else
        put_line(lowering, entry->span.first, 1, "%s%s;", returns ? "return " : "", call);
    close_public(lowering, entry);
}

void put_entry(struct lowering *lowering, const struct function *entry) {
    const struct body_plan *plan = plan_of_body(lowering->plan, entry->body);
    switch (plan->shape) {
    case SHAPE_RESUMABLE: put_resumable_function(lowering, plan); break;
    case SHAPE_SPLIT: put_split_entry(lowering, plan); break;
    case SHAPE_IN_PLACE:
        put_public_head(lowering, entry);
        open_entry(lowering, plan);
        put_entering_monitor(lowering, entry, plan);
        finish_entry(lowering, plan);
        break;
    }
}
