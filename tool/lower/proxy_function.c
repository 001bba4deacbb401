/* A monitor's function with pauses is written once, as a body that takes a frame. Around that, an
 * entry has its public function, which owns the frame, and one that resumes the body from it. A
 * function that is called from inside has one that blocks at each pause, for callers that cannot
 * pause themselves. */
#include "lower/monitor.h"
#include "lower/names.h"
#include "lower/proxy.h"

static const char *plain_name(struct lowering *lowering, const struct function *function) {
    return private_name(lowering, function->monitor, function->name);
}

const char *frame_tag(struct lowering *lowering, const struct function *function) {
    return FORMAT(lowering, "%s__frame", plain_name(lowering, function));
}

static const char *body_name(struct lowering *lowering, const struct proxy *proxy) {
    return FORMAT(lowering, "%s%s", plain_name(lowering, proxy->function),
                  proxy->is_nested ? "__body" : "");
}

const char *body_call(struct lowering *lowering, const struct proxy *proxy, const char *frame,
                      const char *call, const char *self) {
    if (proxy->is_nested) frame = with_comma(lowering, frame, call);
    return FORMAT(lowering, "%s(%s", body_name(lowering, proxy), with_comma(lowering, frame, self));
}

static struct head body_head(struct lowering *lowering, const struct proxy *proxy) {
    const struct monitor *monitor = proxy->function->monitor;
    const char *extra =
        FORMAT(lowering, "struct %s *monc_frame%s", frame_tag(lowering, proxy->function),
               proxy->is_nested ? " MONC_UNUSED, monc_call *monc_this" : "");
    if (monitor->is_type)
        extra = FORMAT(lowering, "%s, %s MONC_UNUSED", extra, self_parameter(lowering, monitor));
    return (struct head){proxy->function, "static __inline__ ", body_name(lowering, proxy), extra,
                         .is_inner = true};
}

/* A frame holds those of its callees, so they come first. */
static void declare_body(struct lowering *lowering, const struct proxy *proxy) {
    if (table_get_at(&lowering->written, proxy)) return;
    table_set_at(lowering->arena, &lowering->written, proxy, proxy);
    EACH (callee, proxy->callees) declare_body(lowering, callee);
    const struct function *writing = lowering->function;
    const struct function *function = lowering->function = proxy->function;
    struct buffer fields = {.arena = lowering->arena};
    if (function->role == ROLE_ENTRY) buffer_put(&fields, "\n    monc_call monc_this;");
    if (function->role == ROLE_ENTRY && function->monitor->is_type)
        buffer_format(&fields, "\n    %s *monc_self;", function->monitor->name);
    if (proxy->is_nested) buffer_put(&fields, "\n    int monc_point;");
    declare_frame(lowering, proxy, frame_tag(lowering, function), buffer_text(&fields));
    if (proxy->is_nested) declare_head_ahead(lowering, body_head(lowering, proxy));
    lowering->function = writing;
}

static void put_body(struct lowering *lowering, const struct body_plan *plan) {
    declare_body(lowering, plan->proxy);
    hook_pauses(lowering, plan->proxy);
    put_head(lowering, body_head(lowering, plan->proxy));
    open_entry(lowering, plan);
    put_dispatch(lowering, plan->proxy, lowering->function->span.first);
    lowering->pen.proxy = plan->proxy;
    finish_entry(lowering, plan);
    lowering->pen.proxy = NULL;
}

struct caller {
    const char *call, *self;
    const char *qualifier; /* of the arguments */
    unsigned depth;
};

static void put_call_of_body(struct lowering *lowering, const struct proxy *proxy,
                             struct caller caller) {
    const struct function *function = proxy->function;
    const char *start = body_call(lowering, proxy, "monc_frame", caller.call, caller.self);
    put_line(lowering, function->span.first, caller.depth, "%s%s);",
             proxy->result ? "monc_frame->monc_result = " : "",
             argument_list(lowering, function, start, caller.qualifier));
}

static void put_result(struct lowering *lowering, const struct proxy *proxy) {
    if (proxy->result && !plan_of_function(lowering->plan, proxy->function)->never_returns)
        put_line(lowering, proxy->function->span.first, 1, "return monc_frame->monc_result;");
    close_public(lowering, proxy->function);
}

static void put_blocking_function(struct lowering *lowering, const struct proxy *proxy) {
    const struct function *function = proxy->function;
    const struct monitor *monitor = function->monitor;
    const struct token *at = function->span.first;
    bool takes_self = uses_instance(lowering->plan, function);
    const char *self = takes_self || !monitor->is_type ? self_argument(lowering, monitor) : "0";
    const char *extra =
        with_comma(lowering, takes_self ? self_parameter(lowering, monitor) : "",
                   function->role == ROLE_ENTRY ? "monc_stay *monc_inside MONC_UNUSED" : "");
    struct head head = {function, "static MONC_UNUSED ", plain_name(lowering, function), extra,
                        .is_inner = true};
    declare_head_ahead(lowering, head);
    output_paragraph(lowering->pen.out);
    start_line(lowering, at, 0);
    put_head(lowering, head);
    put(lowering, " {");
    put_line(lowering, at, 1, "struct %s monc_frame[1];", frame_tag(lowering, function));
    put_line(lowering, at, 1, "monc_call monc_this[1];");
    put_line(lowering, at, 1, "MONC_TAKE_AS_SET(monc_frame);");
    put_line(lowering, at, 1, "monc_call_begin(monc_this);");
    put_call_of_body(lowering, proxy, (struct caller){"monc_this", self, "", 1});
    if (takes_self || !monitor->is_type) {
        put_line(lowering, at, 1, "while (monc_call_block(%s, monc_this))",
                 monitor_lock(lowering, monitor));
        put_call_of_body(lowering, proxy, (struct caller){"monc_this", self, "monc_frame->", 2});
    }
    put_result(lowering, proxy);
}

static void put_entry_functions(struct lowering *lowering, const struct body_plan *plan) {
    const struct proxy *proxy = plan->proxy;
    const struct function *entry = proxy->function;
    const struct token *at = entry->span.first;
    const char *name = plain_name(lowering, entry);
    const char *tag = frame_tag(lowering, entry);
    const char *self = self_argument(lowering, entry->monitor);

    output_paragraph(lowering->pen.out);
    put_line(lowering, at, 0, "static void %s__resume(monc_call *monc_paused) {", name);
    put_line(lowering, at, 1, "struct %s *monc_frame = MONC_FRAME_OF(monc_frame, monc_paused);",
             tag);
    put_call_of_body(
        lowering, proxy,
        (struct caller){FRAME_CALL, *self ? "monc_frame->monc_self" : "", "monc_frame->", 1});
    put_line(lowering, at, 0, "}");

    open_public(lowering, entry);
    put_line(lowering, at, 1, "struct %s monc_frame[1];", tag);
    put_entering_monitor(lowering, entry, plan);
    put_beginning(lowering, proxy, at);
    if (*self) put_line(lowering, at, 1, "monc_frame->monc_self = %s;", self);
    put_call_of_body(lowering, proxy, (struct caller){FRAME_CALL, self, "", 1});
    put_line(lowering, at, 1, "monc_call_finish(%s, %s, %s__resume, %s, %s);",
             ending_stay(lowering, plan), FRAME_CALL, name, fields_text(lowering, plan->written),
             site(lowering, entry->monitor->name, entry->name));
    put_result(lowering, proxy);
}

void put_resumable_function(struct lowering *lowering, const struct body_plan *plan) {
    put_body(lowering, plan);
    if (plan->proxy->is_nested) put_blocking_function(lowering, plan->proxy);
    if (lowering->function->role == ROLE_ENTRY) put_entry_functions(lowering, plan);
}
