/* Threads that wait for one another, whatever the rest do (E2). */
#ifndef MONC_EXPLORE_RUN_KNOT_H
#define MONC_EXPLORE_RUN_KNOT_H

#include "run/thread.h"

/* Fails the run if the thread, which has just been suspended, closes a ring in which each waits for
 * the next one's lock, monitor or end; or if a lock is wanted whose owner has ended. */
void knot_check(const struct thread *thread);

/* The threads in rings that also go through semaphores used as locks. Any thread may give to a
 * semaphore, so such a ring is a deadlock only where it is known that none will. */
thread_set knot_of_semaphores(void);

_Noreturn void knot_fail(thread_set knot);

#endif
