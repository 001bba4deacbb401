/* The report. Each function returns the command's exit status. */
#ifndef EXPLORE_VERDICT_H
#define EXPLORE_VERDICT_H

#include "search/worker.h"

int verdict_of_search(const Options *options, const Board *board, double seconds);

/* Runs the schedule of a token, and tells its story. */
int verdict_of_replay(const Options *options, const Schedule *schedule);

#endif
