/* Shares a search tree among processes. Each walks the whole top of the tree, and explores a
 * subtree below it only if it is the first to get there. */
#ifndef MONC_EXPLORE_SEARCH_CLAIMS_H
#define MONC_EXPLORE_SEARCH_CLAIMS_H

#include <stdbool.h>
#include <stdint.h>

struct claims;

/* To be made before the processes are forked. */
struct claims *claims_new(int worker_count);
void claims_free(struct claims *claims);

/* Whether a node is in the top, given the product of the numbers of options above it. */
bool claims_is_top(const struct claims *claims, uint64_t breadth);

/* Whether this process gets the subtree that the path with this hash leads to. */
bool claims_take(struct claims *claims, uint64_t path);

#endif
