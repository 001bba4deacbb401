/* The body of a region with pauses is outlined. A jump out of it is recorded in the frame, and made
 * by the region's own thread once the lock is released. */
#include "lower/monitor.h"
#include "lower/names.h"
#include "lower/operations.h"
#include "lower/proxy.h"
#include "lower/region.h"

#include <string.h>

static void write_exit(struct lowering *lowering, const struct hook *hook) {
    struct node *jump = hook->subject;
    PUSH(lowering->arena, lowering->proxy->exits, jump);
    put(lowering, "{ ");
    if (jump->kind == NODE_RETURN && jump->children.count) {
        put(lowering, "monc_frame->monc_result = ");
        put_returned_value(lowering, jump);
        put(lowering, " ");
    }
    put(lowering, "monc_frame->monc_exit = %zu; return; }", lowering->proxy->exits.count);
}

static struct slots *outline_region(struct lowering *lowering, struct proxy *proxy,
                                    const char *name) {
    const struct construct *region = proxy->body->construct;
    const char *head = FORMAT(lowering, "static __inline__ void %s(monc_call *monc_paused)", name);
    EACH_NODE (node, proxy->body) {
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
    EACH (jump, proxy->exits) has_result |= jump->kind == NODE_RETURN && jump->children.count;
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
    put_line(lowering, at, 1, "monc_call_begin(%s);", FRAME_CALL);
    put_line(lowering, at, 1, "%s(%s);", name, FRAME_CALL);
    put_line(lowering, at, 1, "monc_call_finish(%s, %s, %s, %s, %s);", lock, FRAME_CALL, name,
             fields_text(lowering, written), region_site(lowering, region));
    put_exits(lowering, proxy);
}
