/* Who gets a monitor that is given up (rule C5). */
#ifndef MONC_SUCCESSION_H
#define MONC_SUCCESSION_H

#include "guards.h"
#include "platform/platform.h"

#pragma GCC visibility push(hidden)

static inline void check_invariants(monc_monitor *monitor) {
    if (monitor->check) monitor->check(monitor);
}

/* For a thread that has a call in some list, which must not end and leave it there. */
static inline void check_invariants_uncancelled(monc_monitor *monitor) {
    if (!monitor->check) return;
    int cancel_state = monc_os_defer_cancel();
    monitor->check(monitor);
    monc_os_restore_cancel(cancel_state);
}

typedef enum { TO_ENTRANTS, TO_WAITERS, TO_CALLER } monc_succession;

/* Gives the monitor up, first finishing those next in line that any thread may finish. `own` is
 * the caller's suspended call, or null; if its turn comes, the caller is still inside. With
 * `is_refused`, its guard is false, like those of all older calls. */
monc_succession monc_pass_on(monc_monitor *monitor, const monc_call *own, bool is_refused);

#pragma GCC visibility pop

#endif
