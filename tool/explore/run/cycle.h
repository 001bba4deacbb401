/* Finds runs that can go on for ever although every thread gets its turns: those that come back
 * to an earlier state after a step by each thread that was enabled in between. */
#ifndef MONC_EXPLORE_RUN_CYCLE_H
#define MONC_EXPLORE_RUN_CYCLE_H

#include "run/clock.h"

void cycle_reset(void);
void cycle_note_step(thread_set enabled, int pick);

/* Called between steps. Ends the run if it has closed such a cycle. */
void cycle_check(void);

/* The same for a strategy that already knows the state to be the one after `step_count` steps.
 * Returns whether the cycle is one of those, rather than end the run, if it does useful work. */
bool cycle_judge(int step_count);

/* Fails the run, in which these threads go round for ever. */
_Noreturn void cycle_fail(thread_set looping, const char *message);

extern const char cycle_endless_message[];

#endif
