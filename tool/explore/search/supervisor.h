/* Starts the workers, shows progress, and ends them when one has concluded or time is up. */
#ifndef MONC_EXPLORE_SEARCH_SUPERVISOR_H
#define MONC_EXPLORE_SEARCH_SUPERVISOR_H

#include "search/worker.h"

/* Returns the board, on which the conclusion is covered, failed or stopped. */
const struct board *supervise(const struct options *options);

#endif
