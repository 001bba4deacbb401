/* A directed graph, its strongly connected components and its shortest paths, without recursion. */
#ifndef MONC_CHECK_GRAPH_H
#define MONC_CHECK_GRAPH_H

#include "support/arena.h"

#include <stdbool.h>

struct edge {
    struct vertex *from, *to;
    const void *label;
};

struct vertex {
    LIST(struct edge *) edges;
    const void *label;
    struct vertex *component; /* one member stands for all */

    size_t number, lowest, edges_done; /* for find_components */
    const struct edge *reached_by;     /* for extend_path */
};

struct graph {
    struct arena *arena;
    LIST(struct vertex *) vertices;
};

struct path {
    LIST(const struct edge *) edges;
};

struct vertex *add_vertex(struct graph *graph, const void *label);
void add_edge(struct graph *graph, struct vertex *from, struct vertex *to, const void *label);
void find_components(struct graph *graph);

/* Appends a shortest path of one edge or more, within the component of `from`, to `goal`; or, if
 * that is null, to any other vertex that has a label. Returns its end, or null if there is none. */
struct vertex *extend_path(struct graph *graph, struct path *path, struct vertex *from,
                           const struct vertex *goal);

#endif
