/* The path of a depth-first search through the decisions of runs. Each run follows the path from
 * the start, and extends it once it is past the end. */
#ifndef MONC_EXPLORE_SEARCH_TREE_H
#define MONC_EXPLORE_SEARCH_TREE_H

#include "run/run.h"

enum { MAX_NODES = MAX_STEPS + MAX_CHOICES + 1 };

/* Its options are threads, or the numbers of a choice. */
struct node {
    thread_set offered; /* what the run offered here, to notice if it does not do so again */
    thread_set wanted;  /* what the search has to try */
    thread_set tried;   /* including the one that is taken now */
    int taken;
};

/* Starts as {0}. */
struct tree {
    struct node *nodes;
    int size;
    int depth;  /* how many nodes this run has passed */
    int branch; /* the first node at which it differs from the run before */
};

/* The next node of the path, or null past its end. Abandons the run if the offer has changed. */
struct node *tree_follow(struct tree *tree, thread_set offered);

struct node *tree_extend(struct tree *tree, thread_set offered, thread_set wanted, int taken);

/* Follows or extends the path with a choice, all of whose numbers will be tried. */
int tree_choose(struct tree *tree, int count);

/* Whether the run that has just ended failed to do what the runs before it did. */
bool tree_has_diverged(const struct tree *tree);

/* Prepares the path for the next run. Returns false if none is left. */
bool tree_backtrack(struct tree *tree);

#endif
