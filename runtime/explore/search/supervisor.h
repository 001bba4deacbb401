/* Starts the workers, shows progress, and ends them when one has concluded or time is up. */
#ifndef EXPLORE_SUPERVISOR_H
#define EXPLORE_SUPERVISOR_H

#include "search/worker.h"

/* Returns the board, on which the conclusion is covered, failed or stopped. */
const Board *supervise(const Options *options);

#endif
