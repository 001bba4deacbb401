/* Runs one thread at a time.
 *
 * A *point* is an operation whose order against other threads can matter. A *step* is the
 * operation of one thread that the strategy picks, and all that follows without another point:
 * that thread's code up to its next one, and the same for every thread that it wakes. Ordinary
 * memory accesses need no points, because a run in which their order could matter has a data race,
 * and that is reported. */
#ifndef MONC_EXPLORE_RUN_SCHEDULER_H
#define MONC_EXPLORE_RUN_SCHEDULER_H

#include "run/run.h"

void scheduler_reset(void);
_Noreturn void scheduler_run(void);

/* The run has ended, perhaps in the middle of a turn. */
void scheduler_stop(void);

/* The pick of a fair scheduler that switches as seldom as it can, from a set that is not empty. */
int scheduler_default_pick(const struct candidates *candidates, thread_set among);

/* The rest is for the running thread to call. */

/* Returns true when the thread has been picked, with the operation's need met; false if another
 * thread woke it first. */
bool scheduler_point(const struct operation *operation);

/* A point that concerns no other thread. */
void scheduler_yield(void);

/* Returns when another thread has woken this one. */
void scheduler_block(const struct operation *reason);

/* The thread will run on within this step, knowing the caller's past. */
void scheduler_wake(struct thread *thread);

/* Lets the strategy choose a number below `count`. */
int scheduler_choose(enum choice kind, int count);

/* The same, where the other answers are as good as taking this step before one that it races with.
 */
int scheduler_choose_in_race(enum choice kind, int count);

/* Whether the random number or the time that this call returns can affect more than a sleep or the
 * output. */
bool scheduler_input_matters(void);

/* The thread ends. */
_Noreturn void scheduler_retire(void);

/* Taking and giving up a lock, apart from any point. */
void scheduler_acquire(struct object *lock);
void scheduler_release(struct object *lock);

#endif
