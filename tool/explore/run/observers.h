/* All that watches a run without steering it: the order of steps, data races, spin loops, cycles
 * and the story. The scheduler reports each event here, and knows none of them by name. An observer
 * may end the run. */
#ifndef MONC_EXPLORE_RUN_OBSERVERS_H
#define MONC_EXPLORE_RUN_OBSERVERS_H

#include "run/run.h"

/* Before the threads of the last run are forgotten. */
void observe_reset(void);

/* Adds what is known of the enabled threads' loops. */
void observe_candidates(struct candidates *candidates);

/* No thread can do anything new. */
_Noreturn void observe_standstill(const struct candidates *candidates);

/* A state has been reached; then one of the threads has been picked for a step. */
void observe_state(void);
void observe_step(const struct candidates *candidates, struct thread *picked);

/* A step holds one or more turns: the picked thread's, then those of the threads that it woke. */
void observe_turn_begun(struct thread *thread);
void observe_turn_ended(struct thread *thread);

/* The rest concerns the running thread. */
void observe_operation(const struct operation *operation);
/* Completes an operation that `is_weak`, once it has acquired and released what it should. */
void observe_weak_access(const struct operation *operation, bool has_written);
void observe_choice(enum choice kind, int answer);
void observe_suspension(void);
void observe_wake(struct thread *woken);
void observe_acquire(struct object *lock);
void observe_release(struct object *lock);

#endif
