/* An entry with pauses is three functions: its body, one that resumes that from a frame, and the
 * public one, which owns the frame. */
#include "lower/monitor.h"
#include "lower/names.h"
#include "lower/operations.h"
#include "lower/proxy.h"
#include "lower/region.h"

static void write_tail_signal(struct lowering *lowering, const struct hook *hook) {
    put_signal(lowering, hook->subject, "_last");
    put(lowering, ";");
}

static void put_resumable_entry(struct lowering *lowering, struct proxy *proxy, const char *name,
                                const char *tag) {
    const struct function *entry = proxy->function;
    const struct monitor *monitor = entry->monitor;
    EACH_NODE (node, entry->body) {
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
    put_line(lowering, at, 1, "monc_call_begin(%s);", FRAME_CALL);
    put_line(lowering, at, 1, "%s%s(%s);", keep, name,
             argument_list(lowering, entry,
                           with_comma(lowering, "monc_frame", self_argument(lowering, monitor)),
                           ""));
    put_line(lowering, at, 1, "monc_call_finish(%s, %s, %s__resume, %s, %s);",
             monitor_lock(lowering, monitor), FRAME_CALL, name,
             fields_text(lowering, lowering->entry_writes),
             site(lowering, monitor->name, entry->name));
    if (returns_value(entry)) put_line(lowering, at, 1, "return monc_frame->monc_result;");
    put_line(lowering, at, 0, "}");
}
