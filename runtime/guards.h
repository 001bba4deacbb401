/* The calls that wait for a guard in one monitor. All of this is called inside. */
#ifndef MONC_GUARDS_H
#define MONC_GUARDS_H

#include <monc/layout.h>
#include <stdbool.h>

typedef unsigned long long monc_ticket;

static inline bool needs_own_thread(const monc_guard *guard) {
    return guard->flags & MONC_GUARD_OWN_THREAD;
}

void monc_guards_add(monc_monitor *monitor, monc_call *call);
void monc_guards_remove(monc_monitor *monitor, monc_call *call);

/* The oldest call whose guard is true or has to be evaluated by its own thread, or null. Those
 * with tickets up to `refused` are known to be false. */
monc_call *monc_guards_find(monc_monitor *monitor, monc_ticket refused);

#endif
