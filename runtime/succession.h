/* Who gets a monitor that is given up (rule C5). */
#ifndef MONC_SUCCESSION_H
#define MONC_SUCCESSION_H

#include "guards.h"
#include "misuse.h"
#include "platform/platform.h"

#pragma GCC visibility push(hidden)

/* The thread may have a call in some list, so it must not end meanwhile. */
static inline void check_invariants(monc_monitor *monitor, monc_site site) {
    if (!monitor->check) return;
    NO_UNWINDING(unfinished, site);
    int cancel_state = monc_os_defer_cancel();
    monitor->check(monitor);
    monc_os_restore_cancel(cancel_state);
    unfinished = NULL;
}

typedef enum { TO_ENTRANTS, TO_WAITERS, TO_CALLER } monc_succession;

/* Gives the monitor up, first finishing those next in line that any thread may finish. `own` is
 * the caller's suspended call, or null; if its turn comes, the caller is still inside. With
 * `is_refused`, its guard is false, like those of all older calls. */
monc_succession monc_pass_on(monc_monitor *monitor, const monc_call *own, bool is_refused);

#pragma GCC visibility pop

#endif
