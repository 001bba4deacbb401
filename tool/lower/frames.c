/* The struct in which a paused body keeps its locals. */
#include "lower/proxy.h"

#include "lower/types.h"

const char *call_of(const struct proxy *proxy) {
    return proxy->is_nested ? "monc_this" : FRAME_CALL;
}

static const char *field_name(struct lowering *lowering, const struct symbol *local) {
    if (!local->namesake) return local->name;
    return FORMAT(lowering, "monc_%s_%td", local->name, local->token - local->owner->span.first);
}

const char *field_of(struct lowering *lowering, const struct symbol *local) {
    return FORMAT(lowering, "monc_frame->%s", field_name(lowering, local));
}

const char *inner_frame(struct lowering *lowering, const struct proxy *callee) {
    return FORMAT(lowering, "monc_frame->monc_in_%s", callee->function->name);
}

const char *copying(struct lowering *lowering, const struct symbol *local, bool is_into_frame) {
    const char *to = is_into_frame ? field_of(lowering, local) : local->name;
    const char *from = is_into_frame ? local->name : field_of(lowering, local);
    if (local->type->kind != TYPE_ARRAY) return FORMAT(lowering, "%s = %s;", to, from);
    return FORMAT(lowering, "__builtin_memcpy(%s, %s, sizeof %s);", to, from, to);
}

static void declare_field(struct lowering *lowering, const struct restatement *type,
                          const char *name) {
    declare_ahead(lowering, type->declarator->name,
                  FORMAT(lowering, "    %s;", declare(lowering, type, name, AS_ASSIGNABLE)));
}

static void declare_working_fields(struct lowering *lowering, const struct proxy *proxy) {
    struct output *before = lowering->item.before;
    bool has_precondition = false;
    bool has_outcome = false;
    bool signals = false;
    EACH (pause, proxy->pauses) {
        has_precondition |= pause->precondition.first != NULL;
        if (pause->kind != PAUSE_OPERATION) continue;
        has_outcome |= pause->statement != pause->operation;
        signals |= node_is_signal(pause->operation);
    }
    if (has_precondition) output_put(before, "\n    monc_bool monc_reached;");
    if (has_outcome) output_put(before, "\n    monc_bool monc_outcome;");
    if (signals) output_put(before, "\n    monc_condition *monc_signalled;");
    if (proxy->most_slots)
        output_put(before, FORMAT(lowering, "\n    void *monc_slots[%zu];", proxy->most_slots));
    EACH (callee, proxy->callees)
        output_put(before, FORMAT(lowering, "\n    struct %s monc_in_%s;",
                                  frame_tag(lowering, callee->function), callee->function->name));
}

void declare_frame(struct lowering *lowering, const struct proxy *proxy, const char *tag,
                   const char *own_fields) {
    declare_ahead(lowering, proxy->body->token, FORMAT(lowering, "struct %s {%s", tag, own_fields));
    if (proxy->result) declare_field(lowering, proxy->result, "monc_result");
    EACH (local, proxy->stored) declare_field(lowering, local, field_name(lowering, local->symbol));
    declare_working_fields(lowering, proxy);
    output_put(lowering->item.before, "\n};");
}

void put_beginning(struct lowering *lowering, const struct proxy *proxy, const struct token *at) {
    put_line(lowering, at, 1, "MONC_TAKE_AS_SET(monc_frame);");
    put_line(lowering, at, 1, "monc_call_begin%s(%s);", proxy->uses_allocator ? "_allocating" : "",
             FRAME_CALL);
}
