#include "check/graph.h"

struct vertex *add_vertex(struct graph *graph, const void *label) {
    struct vertex *vertex = NEW(graph->arena, struct vertex);
    vertex->label = label;
    PUSH(graph->arena, graph->vertices, vertex);
    return vertex;
}

void add_edge(struct graph *graph, struct vertex *from, struct vertex *to, const void *label) {
    struct edge *edge = NEW(graph->arena, struct edge);
    *edge = (struct edge){from, to, label};
    PUSH(graph->arena, from->edges, edge);
}

/* Tarjan's algorithm. Each vertex is on each stack at most once. */
struct search {
    struct vertex **trail, **unplaced;
    size_t trail_count, unplaced_count, numbered;
};

static void descend(struct search *search, struct vertex *vertex) {
    vertex->number = vertex->lowest = ++search->numbered;
    search->trail[search->trail_count++] = vertex;
    search->unplaced[search->unplaced_count++] = vertex;
}

static void lower(struct vertex *vertex, size_t number) {
    if (number < vertex->lowest) vertex->lowest = number;
}

static void ascend(struct search *search, struct vertex *vertex) {
    if (--search->trail_count) lower(search->trail[search->trail_count - 1], vertex->lowest);
    if (vertex->lowest != vertex->number) return;
    while (!vertex->component) search->unplaced[--search->unplaced_count]->component = vertex;
}

static void step(struct search *search) {
    struct vertex *vertex = search->trail[search->trail_count - 1];
    if (vertex->edges_done == vertex->edges.count) {
        ascend(search, vertex);
        return;
    }
    struct vertex *next = vertex->edges.items[vertex->edges_done++]->to;
    if (!next->number)
        descend(search, next);
    else if (!next->component)
        lower(vertex, next->number);
}

void find_components(struct graph *graph) {
    size_t size = (graph->vertices.count + 1) * sizeof(struct vertex *);
    struct search search = {.trail = arena_alloc(graph->arena, size),
                            .unplaced = arena_alloc(graph->arena, size)};
    EACH (vertex, graph->vertices) {
        if (!vertex->number) descend(&search, vertex);
        while (search.trail_count) step(&search);
    }
}

static void append_route(struct graph *graph, struct path *path, const struct vertex *from,
                         const struct edge *last) {
    struct path backwards = {0};
    for (const struct edge *edge = last; edge; edge = edge->from->reached_by) {
        PUSH(graph->arena, backwards.edges, edge);
        if (edge->from == from) break;
    }
    while (backwards.edges.count)
        PUSH(graph->arena, path->edges, backwards.edges.items[--backwards.edges.count]);
}

struct vertex *extend_path(struct graph *graph, struct path *path, struct vertex *from,
                           const struct vertex *goal) {
    LIST(struct vertex *) queue = {0};
    const struct edge *last = NULL;
    PUSH(graph->arena, queue, from);
    EACH (vertex, queue) {
        EACH (edge, vertex->edges) {
            struct vertex *next = edge->to;
            if (last || next->component != from->component) continue;
            if (goal ? next == goal : next->label && next != from) last = edge;
            if (next->reached_by || next == from) continue;
            next->reached_by = edge;
            PUSH(graph->arena, queue, next);
        }
    }
    if (last) append_route(graph, path, from, last);
    EACH (vertex, queue) vertex->reached_by = NULL;
    return last ? last->to : NULL;
}
