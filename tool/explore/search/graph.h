/* The states that a search has found, and the steps between them. Node 0 is where a run makes its
 * first decision. The tables grow with need, up to the limits here. */
#ifndef MONC_EXPLORE_SEARCH_GRAPH_H
#define MONC_EXPLORE_SEARCH_GRAPH_H

#include "run/conduct.h"

enum { MAX_STATES = 8 << 20, MAX_EDGES = 40 << 20, MAX_CONDUCTS = 1 << 19 };

/* Targets that are no nodes, and the edge that is none. */
#define GRAPH_UNTRIED UINT32_MAX
#define GRAPH_END (UINT32_MAX - 1)
#define NO_EDGE UINT32_MAX

/* A state, with an edge for each enabled thread; or a choice within a step, with one for each
 * answer. Its edges end where the next node's begin. */
struct graph_node {
    uint32_t first_edge;
    uint32_t parent, way_in; /* the last node and edge of the shortest known path to it */
    uint32_t depth;          /* the length of that path */
    unsigned char untried;
    bool is_choice;
};

struct graph_edge {
    uint32_t target;
    uint32_t conduct : 24; /* an index in `conducts` */
    uint32_t option : 8;   /* the thread or the answer */
};

struct graph {
    struct graph_node *nodes;
    struct graph_edge *edges;
    struct conduct *conducts;
    uint32_t node_count, edge_count, conduct_count;
};

extern const struct graph *const graph;

/* Edges, in the order in which a run takes them. Starts as {0}. */
struct path {
    uint32_t *edges;
    uint32_t length, capacity;
};

void path_add(struct path *path, uint32_t edge);

void graph_clear(void);

/* Whether there might be no room for another node. */
bool graph_is_full(void);

/* Each returns a node, which it adds if need be. */
uint32_t graph_state(struct hash state, thread_set enabled);
uint32_t graph_new_choice(int count);

/* Records where an untried edge of the node leads. */
void graph_link(uint32_t source, uint32_t edge, uint32_t target, const struct conduct *conduct);

static inline uint32_t graph_end_of_edges(uint32_t node) {
    return graph->nodes[node + 1].first_edge;
}

/* Adds the shortest known path from node 0. */
void graph_add_way_in(struct path *path, uint32_t node);

struct quest {
    /* Whether the path may take this edge, which has been tried; null allows all. */
    bool (*allows)(uint32_t edge);
    /* Whether the path may end with it. */
    bool (*arrives)(uint32_t edge);
    uint32_t node_limit; /* how many nodes to look at */
};

/* Adds a shortest path of at least one edge from `start`, if it finds one. */
bool graph_add_path(struct path *path, uint32_t start, const struct quest *quest);

#endif
