/* Runs that follow a given schedule, which must not be run.schedule itself. */
#ifndef MONC_EXPLORE_SEARCH_REPLAY_H
#define MONC_EXPLORE_SEARCH_REPLAY_H

#include "run/run.h"

/* Passes over picks that are not enabled, and goes on for a while by the default policy after the
 * last. */
enum ending replay_loosely(const struct schedule *schedule);

/* Abandons the run if it departs from the schedule, or outlasts it. */
enum ending replay_exactly(const struct schedule *schedule, bool watches_cycles);

/* The same, through a strategy that gets each decision from the two functions below. */
enum ending replay_with(const struct schedule *schedule, struct strategy strategy);
int replay_next_pick(const struct candidates *candidates);
int replay_next_choice(enum choice kind, int count);

#endif
