/* The body of a region with pauses is a piece. A jump out of it is recorded in the frame, and made
 * by the region's own thread once the lock is released. */
#include "lower/pieces.h"
#include "lower/proxy.h"
#include "lower/region.h"

static bool has_result(const struct node *jump) {
    return jump->kind == NODE_RETURN && jump->children.count;
}

static void write_exit(struct lowering *lowering, const struct hook *hook) {
    const struct node *jump = hook->subject;
    size_t number = 1;
    while (lowering->pen.proxy->exits.items[number - 1] != jump) number++;
    put(lowering, "{ ");
    if (has_result(jump)) {
        put(lowering, "monc_frame->monc_result = (");
        render(lowering, (struct span){jump->span.first + 1, jump->span.end - 1});
        put(lowering, "); ");
    }
    put(lowering, "monc_frame->monc_exit = %zu; return; }", number);
}

static const char *own_fields(struct lowering *lowering, const struct proxy *proxy) {
    struct buffer fields = {.arena = lowering->arena};
    size_t slots = proxy->piece->slots.count;
    buffer_put(&fields, "\n    monc_call monc_this;");
    if (slots) buffer_format(&fields, "\n    void *monc_variables[%zu];", slots);
    if (proxy->may_block) buffer_put(&fields, "\n    monc_monitor *monc_lock;");
    if (proxy->exits.count) buffer_put(&fields, "\n    int monc_exit;");
    return buffer_text(&fields);
}

static void put_body(struct lowering *lowering, const struct body_plan *plan, const char *name) {
    const struct proxy *proxy = plan->proxy;
    const struct token *at = plan->body->construct->keyword;
    declare_frame(lowering, proxy, name, own_fields(lowering, proxy));
    EACH (jump, proxy->exits) hook_node(lowering, jump, write_exit);
    hook_pauses(lowering, proxy);
    const char *start = FORMAT(
        lowering, "struct %s *monc_frame = MONC_FRAME_OF(monc_frame, monc_paused);%s", name,
        proxy->piece->slots.count ? " monc_vars monc_variables = monc_frame->monc_variables;" : "");
    struct open_piece open = begin_piece(
        lowering, proxy->piece, at,
        FORMAT(lowering, "static __inline__ void %s(monc_call *monc_paused)", name), start);
    lowering->pen.proxy = proxy;
    put_dispatch(lowering, proxy, at);
    put_region_body(lowering, plan);
    put_end_of_pauses(lowering, at);
    end_piece(lowering, open);
}

/* If the body cannot just end, the last jump needs no test, and the C compiler can see that. */
static void put_exits(struct lowering *lowering, const struct proxy *proxy) {
    EACH (jump, proxy->exits) {
        start_line(lowering, proxy->body->construct->keyword, 1);
        if (!proxy->always_exits || jump != LAST(proxy->exits))
            put(lowering, "if (monc_frame->monc_exit == %zu) ", jump_at + 1);
        if (has_result(jump))
            put(lowering, "return monc_frame->monc_result;");
        else
            put(lowering, "%s%s%s;", jump->token->text, *jump->text ? " " : "", jump->text);
    }
}

void put_resumable_region(struct lowering *lowering, const struct body_plan *plan) {
    const struct proxy *proxy = plan->proxy;
    const struct construct *region = plan->body->construct;
    const struct token *at = region->keyword;
    const char *name = FORMAT(lowering, "monc_region_%u", ++lowering->numbered);
    const char *lock = region_lock(lowering, region);
    put_body(lowering, plan, name);
    put_line(lowering, at, 1, "struct %s monc_frame[1];", name);
    put_entering(lowering, at, plan, lock, region_site(lowering, region));
    put_beginning(lowering, proxy, at);
    EACH (slot, proxy->piece->slots)
        put_line(lowering, at, 1, "monc_frame->monc_variables[%zu] = %s;", slot_at,
                 slot_value(lowering, slot));
    if (proxy->may_block) put_line(lowering, at, 1, "monc_frame->monc_lock = %s;", lock);
    if (proxy->exits.count) put_line(lowering, at, 1, "monc_frame->monc_exit = 0;");
    put_line(lowering, at, 1, "%s%s(%s);", mentions(lowering, proxy->piece), name, FRAME_CALL);
    put_line(lowering, at, 1, "monc_call_finish(%s, %s, %s, %s, %s);", ending_stay(lowering, plan),
             FRAME_CALL, name, fields_text(lowering, plan->written), region_site(lowering, region));
    put_exits(lowering, proxy);
}
