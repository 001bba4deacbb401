/* An entry with pauses is three functions: its body, one that resumes that from a frame, and the
 * public one, which owns the frame. */
#include "lower/monitor.h"
#include "lower/names.h"
#include "lower/proxy.h"

static void put_body(struct lowering *lowering, const struct body_plan *plan, const char *name,
                     const char *tag) {
    const struct function *entry = lowering->function;
    const struct monitor *monitor = entry->monitor;
    const char *extra = FORMAT(lowering, "struct %s *monc_frame", tag);
    const char *self_field = "";
    if (monitor->is_type) {
        extra = FORMAT(lowering, "%s, %s MONC_UNUSED", extra, self_parameter(lowering, monitor));
        self_field = FORMAT(lowering, "\n    %s *monc_self;", monitor->name);
    }
    declare_frame(lowering, plan->proxy, tag, self_field);
    hook_pauses(lowering, plan->proxy);
    put_head(lowering, (struct head){entry, "static __inline__ ", name, extra, .is_inner = true});
    open_entry(lowering, plan);
    put_dispatch(lowering, plan->proxy, entry->span.first);
    lowering->pen.proxy = plan->proxy;
    finish_entry(lowering, plan);
    lowering->pen.proxy = NULL;
}

static void put_call_of_body(struct lowering *lowering, const char *name, const char *self,
                             const char *qualifier) {
    const struct function *entry = lowering->function;
    put_line(lowering, entry->span.first, 1, "%s%s(%s);",
             returns_value(entry) ? "monc_frame->monc_result = " : "", name,
             argument_list(lowering, entry, with_comma(lowering, "monc_frame", self), qualifier));
}

void put_resumable_entry(struct lowering *lowering, const struct body_plan *plan) {
    const struct function *entry = lowering->function;
    const struct monitor *monitor = entry->monitor;
    const struct token *at = entry->span.first;
    const char *name = private_name(lowering, monitor, entry->name);
    const char *tag = FORMAT(lowering, "%s__frame", name);
    const char *self = self_argument(lowering, monitor);
    put_body(lowering, plan, name, tag);

    output_paragraph(lowering->pen.out);
    put_line(lowering, at, 0, "static void %s__resume(monc_call *monc_paused) {", name);
    put_line(lowering, at, 1, "struct %s *monc_frame = MONC_FRAME_OF(monc_frame, monc_paused);",
             tag);
    put_call_of_body(lowering, name, *self ? "monc_frame->monc_self" : "", "monc_frame->");
    put_line(lowering, at, 0, "}");

    open_public(lowering, entry);
    put_line(lowering, at, 1, "struct %s monc_frame[1];", tag);
    put_entering_monitor(lowering, entry, plan);
    if (*self) put_line(lowering, at, 1, "monc_frame->monc_self = %s;", self);
    put_line(lowering, at, 1, "monc_call_begin(%s);", FRAME_CALL);
    put_call_of_body(lowering, name, self, "");
    put_line(lowering, at, 1, "monc_call_finish(%s, %s, %s__resume, %s, %s);",
             ending_stay(lowering, plan), FRAME_CALL, name, fields_text(lowering, plan->written),
             site(lowering, monitor->name, entry->name));
    if (returns_value(entry) && !plan_of_function(lowering->plan, entry)->never_returns)
        put_line(lowering, at, 1, "return monc_frame->monc_result;");
    close_public(lowering, entry);
}
