/* Looks in the graph for an endless run that fails: a way in, and then a fair cycle. */
#ifndef MONC_EXPLORE_SEARCH_LASSO_H
#define MONC_EXPLORE_SEARCH_LASSO_H

#include "search/graph.h"

/* Fills the empty path, and says at which of its edges the cycle starts. The graph may be partial.
 */
bool lasso_find(struct path *path, uint32_t *cycle_start);

#endif
