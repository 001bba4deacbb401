/* outside { ... }
 *
 *     {
 *         MONC_OUTSIDE_UNTIL_EXIT(monc_outside, &Pool.monc_lock, 0, MONC_AT("Pool"));
 *         { ... }
 *     }
 */
#include "lower/names.h"
#include "lower/operations.h"
#include "lower/region.h"

#include <assert.h>

static const char *lock_given_up(struct lowering *lowering, const struct node *region) {
    if (!region) return monitor_lock(lowering, lowering->function->monitor);
    bool is_in_frame = lowering->pen.proxy && lowering->pen.proxy->body == region;
    return is_in_frame ? "monc_frame->monc_lock" : region_lock(lowering, region->construct);
}

static void write_outside(struct lowering *lowering, const struct hook *hook) {
    const struct node *outside = hook->subject;
    const struct node *region = node_region(outside);
    const struct monitor *monitor = lowering->function->monitor;
    assert(region || monitor);
    bool is_counted = !region && plan_of_monitor(lowering->plan, monitor)->counts_absent;
    runtime(lowering, "monc_step_outside");
    runtime(lowering, "monc_come_back");
    put(lowering, "{");
    put_line(lowering, outside->token, 1, "MONC_OUTSIDE_UNTIL_EXIT(monc_outside_%u, %s, %s, %s);",
             ++lowering->numbered, lock_given_up(lowering, region),
             is_counted ? FORMAT(lowering, "&%s", state_name(lowering, monitor, "monc_absent"))
                        : "0",
             region ? region_site(lowering, region->construct)
                    : site(lowering, monitor->name, lowering->function->name));
    put_statements(lowering, outside->token, outside->construct->body, true);
    put_line(lowering, outside->token, 0, "}");
}

void hook_outside(struct lowering *lowering, const struct node *outside) {
    hook_span(lowering, outside->construct->span, write_outside, outside);
}
