#ifndef MONC_EXPLORE_SEARCH_SHRINK_H
#define MONC_EXPLORE_SEARCH_SHRINK_H

#include "run/run.h"

/* Replaces a failing schedule by one that fails in the same way, with as few switches between
 * threads, and then as few steps, as a second or so of trying finds. */
void shrink(struct schedule *schedule, enum ending failure);

#endif
