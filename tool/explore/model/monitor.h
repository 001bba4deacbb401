/* Monitors and critical regions, by the rules of the language. */
#ifndef MONC_EXPLORE_MODEL_MONITOR_H
#define MONC_EXPLORE_MODEL_MONITOR_H

#include "run/thread.h"

#include <monc/runtime.h>

/* The monitor's own queues, and a condition's, are named by addresses within them. */

static inline const void *monitor_urgent_queue(const struct object *monitor) {
    return (const char *)monitor->address + 1;
}

static inline const void *monitor_guard_queue(const struct object *monitor) {
    return (const char *)monitor->address + 2;
}

/* Gives the monitor to whoever is next (C5). */
void monitor_pass_on(struct object *monitor);

/* Passes it to the waiter, if there is one, and else frees it. */
void monitor_hand_over(struct object *monitor, struct thread *waiter);

void monitor_check_invariants(struct object *monitor);

/* Competes with other entrants until the thread is inside. */
void monitor_compete(struct object *monitor, monc_site site);

/* To be called before blocking. */
void monitor_check_may_block(const struct object *monitor, monc_site site);

/* Blocks until the thread is woken, and returns true; or, within a time limit, comes back in as an
 * entrant and returns false (C6). */
bool monitor_sleep(struct object *monitor, struct operation reason, double ms);

/* Whether a wait with this limit ends at once. A limit that is not a number is a misuse. */
bool monitor_limit_is_up(double ms, monc_site site);

/* For a thread that exits while inside (X2). It will leave without checking invariants, as its
 * stack is unwound; or else at its very end. */
void monitor_abandon_all(void);
void monitor_release_all(void);

#endif
