/* Moves calls into and out of a monitor's queues. All of this is called inside. */
#ifndef MONC_WAITERS_H
#define MONC_WAITERS_H

#include "process.h"

#pragma GCC visibility push(hidden)

static inline bool pause_is_timed(const monc_call *call) {
    return call->pause == MONC_PAUSE_WAIT_FOR || call->pause == MONC_PAUSE_AWAIT_FOR;
}

/* Comes before any use of the monitor's lists. */
static inline void take_over_monitor(monc_monitor *monitor) {
    if (!take_over(&monitor->process)) return;
    monitor->urgent = NULL;
    monitor->guarded = NULL;
    monitor->waiters = 0;
}

/* Puts a paused call where its pause says. For a signal, the woken go on top of it. */
void monc_suspend(monc_monitor *monitor, monc_call *call);

/* Takes a call from the queue of its condition or guard. */
void monc_withdraw(monc_monitor *monitor, monc_call *call);

/* The same for another thread's call, whose wait has succeeded. Returns false if its time was up
 * first: then it is already on its way in as an entrant, and has to go on by itself. */
bool monc_claim(monc_monitor *monitor, monc_call *call);

#pragma GCC visibility pop

#endif
