/* Guards. Every waiter tests its own, oldest first, each time the monitor is given up (G2). */
#include "model/monitor.h"
#include "model/process.h"
#include "run/conduct.h"
#include "run/narrate.h"
#include "run/queue.h"

#include <math.h>

static bool holds(const monc_guard *guard, monc_vars vars) {
    bool value;
    CALL_PROGRAM(value = guard->test(vars));
    return value;
}

static void begin_waiting(struct object *monitor) {
    monitor_check_invariants(monitor);
    /* A thread cannot hand over to itself, and has just tested its own guard anyway. */
    monitor_pass_on(monitor);
    queue_push_back(self, monitor_guard_queue(monitor), 0);
}

monc_bool monc_await_for(monc_monitor *monitor, const monc_guard *guard, monc_vars vars, double ms,
                         monc_site site) {
    struct object *object = object_at(monitor);
    struct narration narration = {.site = site, .object = monitor, .detail = guard->text};
    struct operation reason = {.arguments = {[1] = (uintptr_t)guard->text},
                               .waits_for = "waits in $n until ($d)",
                               .site = site};
    if (monitor_limit_is_up(ms, site)) return holds(guard, vars);
    monitor_check_may_block(object, site);
    if (is_narrating()) narrate(HAPPENING_AWAITS, &narration);
    begin_waiting(object);
    bool is_woken;
    while ((is_woken = monitor_sleep(object, reason, ms)) && !holds(guard, vars)) {
        conduct_note_vain_turn();
        monitor_hand_over(object, queue_next(self));
    }
    queue_remove(self);
    bool value = is_woken || holds(guard, vars);
    if (is_narrating())
        narrate(value ? HAPPENING_GUARD_HOLDS : HAPPENING_GUARD_TIMES_OUT, &narration);
    return value;
}

void monc_await(monc_monitor *monitor, const monc_guard *guard, monc_vars vars, monc_site site) {
    monc_await_for(monitor, guard, vars, INFINITY, site);
}
