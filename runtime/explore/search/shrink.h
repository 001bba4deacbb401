#ifndef EXPLORE_SHRINK_H
#define EXPLORE_SHRINK_H

#include "run/run.h"

/* Replaces a failing schedule by one that fails in the same way, with as few switches between
 * threads, and then as few steps, as a second or so of trying finds. */
void shrink(Schedule *schedule, Ending failure);

#endif
