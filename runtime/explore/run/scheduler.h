/* Runs one thread at a time.
 *
 * A *point* is an operation whose order against other threads can matter. A *step* is the
 * operation of one thread that the strategy picks, and all that follows without another point:
 * that thread's code up to its next one, and the same for every thread that it wakes. Ordinary
 * memory accesses need no points, because a run in which their order could matter has a data race,
 * and that is reported. */
#ifndef EXPLORE_SCHEDULER_H
#define EXPLORE_SCHEDULER_H

#include "run/run.h"

void scheduler_reset(void);
_Noreturn void scheduler_run(void);

/* The pick of a fair scheduler that switches as seldom as it can, from a set that is not empty. */
int scheduler_default_pick(const Candidates *candidates, ThreadSet among);

/* The rest is for the running thread to call. */

/* Returns true when the thread has been picked, with the operation's need met; false if another
 * thread woke it first. */
bool scheduler_point(const Operation *operation);

/* A point that concerns no other thread. */
void scheduler_yield(void);

/* Returns when another thread has woken this one. */
void scheduler_block(const Operation *reason);

/* The thread will run on within this step, knowing the caller's past. */
void scheduler_wake(Thread *thread);

/* Lets the strategy choose a number below `count`. */
int scheduler_choose(int count);

/* The thread ends. */
_Noreturn void scheduler_retire(void);

/* Taking and giving up a lock, apart from any point. */
void scheduler_acquire(Object *lock);
void scheduler_release(Object *lock);

#endif
