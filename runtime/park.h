/* How one thread waits for another: it parks on its own monc_sleeper until an event is posted. */
#ifndef MONC_PARK_H
#define MONC_PARK_H

#include "platform/platform.h"

#include <monc/layout.h>

#pragma GCC visibility push(hidden)

/* The bits of monc_sleeper.events. Only the sleeper's own thread clears any. */
enum {
    /* Posted by other threads: */
    GRANTED = 1,  /* here is the monitor, or the semaphore's unit */
    FINISHED = 2, /* another thread has finished your call, and the monitor is not yours */
    CALLED = 4,   /* you were the first entrant, and the monitor has been released */
    ALERTED = 8,  /* an entrant ahead of you has been called, and might not come */
    POSTED = GRANTED | FINISHED | CALLED | ALERTED,

    /* A waiter with a time limit sets EXPIRED, and the thread that takes it from its queue sets
     * CLAIMED. Whichever comes first decides whether it comes back as an entrant. */
    EXPIRED = 16,
    CLAIMED = 32,

    /* Set by the sleeper: whoever posts must also wake it. */
    ASLEEP = 64,

    /* A mesa signal sets IN_LINE. A sleeper sets DOZING when it will not soon look at the lock by
     * itself. Each sees whether the other came first. */
    IN_LINE = 128,
    DOZING = 256
};

/* monc_sleeper.reason */
enum { TO_ENTER, ON_CONDITION, ON_GUARD, AS_SIGNALLER, ON_SEMAPHORE, FOR_BRANCHES };

/* When a limit of `ms` that starts now will end. NaN is a misuse. */
monc_time monc_deadline_after(double ms, monc_site site);

/* Returns the POSTED events as soon as there are any, or 0 at the deadline. The first spins and
 * yields before it sleeps, while that pays. */
unsigned monc_park(monc_sleeper *sleeper, monc_time deadline);
unsigned monc_sleep(monc_sleeper *sleeper, monc_time deadline);

/* The same as monc_sleep, but the deadline stands even if the sleeper is CLAIMED. */
unsigned monc_nap(monc_sleeper *sleeper, monc_time deadline);

static inline void clear_events(monc_sleeper *sleeper, unsigned events) {
    __atomic_fetch_and(&sleeper->events, ~events, __ATOMIC_RELAXED);
}

static inline unsigned posted_events(const monc_sleeper *sleeper) {
    return __atomic_load_n(&sleeper->events, __ATOMIC_ACQUIRE) & POSTED;
}

/* Returns the events from before. */
static inline unsigned add_event(monc_sleeper *sleeper, unsigned event) {
    return __atomic_fetch_or(&sleeper->events, event, __ATOMIC_SEQ_CST);
}

/* The sleeper's memory may be gone as soon as the event is in it. */
static inline void post(monc_sleeper *sleeper, unsigned event) {
    const unsigned *address = &sleeper->events;
    if (add_event(sleeper, event) & ASLEEP) monc_os_wake(address);
}

#pragma GCC visibility pop

#endif
