/* Runs that follow a given schedule, which must not be run.schedule itself. */
#ifndef EXPLORE_REPLAY_H
#define EXPLORE_REPLAY_H

#include "run/run.h"

/* Passes over picks that are not enabled, and goes on by the default policy after the last. */
Ending replay_loosely(const Schedule *schedule);

/* Abandons the run if it departs from the schedule, or outlasts it. */
Ending replay_exactly(const Schedule *schedule, bool watches_cycles);

#endif
