/* Judges runs that can go on for ever, because they come back to an earlier state. A cycle that is
 * fair to every thread fails if it shows a deadlock, a livelock or, on request, starvation. */
#ifndef MONC_EXPLORE_RUN_CYCLE_H
#define MONC_EXPLORE_RUN_CYCLE_H

#include "run/conduct.h"

void cycle_seek_starvation(void);

/* The complaints up to this one are failures. */
enum complaint cycle_last_complaint(void);

/* Called between steps. Looks for cycles by itself, unless the strategy follows loops. */
void cycle_check(void);

/* For a strategy that knows of a cycle: it begins here, or ends here. The second returns only if
 * the state is another, or the cycle is no failure. */
void cycle_begin(void);
void cycle_close(void);

/* No thread can do anything but go round a loop that changes nothing, as those in `spinning` do. */
_Noreturn void cycle_judge_standstill(thread_set spinning);

extern const char cycle_endless_message[];

#endif
