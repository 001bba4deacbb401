/* The path of a depth-first search through the decisions of runs. Each run follows the path from
 * the start, and extends it once it is past the end. */
#ifndef EXPLORE_TREE_H
#define EXPLORE_TREE_H

#include "run/run.h"

enum { MAX_NODES = MAX_STEPS + MAX_CHOICES + 1 };

/* Its options are threads, or the numbers of a choice. */
typedef struct Node {
    ThreadSet offered; /* what the run offered here, to notice if it does not do so again */
    ThreadSet wanted;  /* what the search has to try */
    ThreadSet tried;   /* including the one that is taken now */
    int taken;
} Node;

/* Starts as {0}. */
typedef struct Tree {
    Node *nodes;
    int size;
    int depth;  /* how many nodes this run has passed */
    int branch; /* the first node at which it differs from the run before */
} Tree;

/* The next node of the path, or null past its end. Abandons the run if the offer has changed. */
Node *tree_follow(Tree *tree, ThreadSet offered);

Node *tree_extend(Tree *tree, ThreadSet offered, ThreadSet wanted, int taken);

/* Follows or extends the path with a choice, all of whose numbers will be tried. */
int tree_choose(Tree *tree, int count);

/* Whether the run that has just ended failed to do what the runs before it did. */
bool tree_has_diverged(const Tree *tree);

/* Prepares the path for the next run. Returns false if none is left. `on_pop` may be null. */
bool tree_backtrack(Tree *tree, void (*on_pop)(int depth));

#endif
