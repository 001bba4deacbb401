/* The report. Each function returns the command's exit status. */
#ifndef MONC_EXPLORE_VERDICT_H
#define MONC_EXPLORE_VERDICT_H

#include "search/token.h"
#include "search/worker.h"

int verdict_of_search(const struct options *options, const struct board *board, double seconds);

/* Runs the schedule of a token, and tells its story. */
int verdict_of_replay(const struct options *options, const struct token *token);

#endif
