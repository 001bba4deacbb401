/* The calls that wait for a guard in one monitor. All of this is called inside. */
#ifndef MONC_GUARDS_H
#define MONC_GUARDS_H

#include <monc/layout.h>
#include <stdbool.h>

#pragma GCC visibility push(hidden)

typedef unsigned long long monc_ticket;

static inline bool needs_own_thread(const monc_guard *guard) {
    return guard->flags & MONC_GUARD_OWN_THREAD;
}

/* `queues` is the monitor's list of them. */
void monc_guards_add(monc_call **queues, monc_call *call);
void monc_guards_remove(monc_call **queues, monc_call *call);

/* The oldest call whose guard is true or has to be evaluated by its own thread, or null. Only
 * `written` has changed since all were false. `refused` is null, or a call in the queues whose
 * guard is false, like those of all older calls. */
monc_call *monc_guards_find(monc_call **queues, monc_fields written, const monc_call *refused);

#pragma GCC visibility pop

#endif
