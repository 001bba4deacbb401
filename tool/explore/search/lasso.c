/* For each complaint, and each thread that might make it, keep only the edges on which it holds,
 * and split the graph into strongly connected components (Tarjan's algorithm). A run can take all
 * the edges of a component again and again, so a component that is fair as a whole is a failure. If
 * it neglects a thread that is owed a turn on some of its edges, a fair run must avoid those edges:
 * they are dropped, and the rest is split again. */
#include "search/lasso.h"

#include "run/cycle.h"
#include "support/system.h"

#include <assert.h>
#include <stdlib.h>

/* Values of `order`, besides the number from 1 that a node has while its component is open. */
#define UNSEEN 0
#define CLOSING (UINT32_MAX - 1)
#define CLOSED UINT32_MAX

struct visit {
    uint32_t node, next_edge, lowest;
};

static enum complaint complaint;
static bool *is_kept; /* for each edge */
static uint32_t *order, *open;
static struct visit *visits;
static uint32_t open_count;
static bool must_split_again;

static const struct conduct *conduct_of(uint32_t edge) {
    return &graph->conducts[graph->edges[edge].conduct];
}

/* ---- Components ---- */

static bool is_inside(uint32_t edge) {
    return is_kept[edge] && order[graph->edges[edge].target] == CLOSING;
}

/* If it is fair, its nodes stay marked. Otherwise it loses the edges that no fair run takes. */
static bool close_component(uint32_t first) {
    struct conduct whole = {0};
    for (uint32_t i = first; i < open_count; i++) order[open[i]] = CLOSING;
    for (uint32_t i = first; i < open_count; i++)
        for (uint32_t edge = graph->nodes[open[i]].first_edge; edge < graph_end_of_edges(open[i]);
             edge++)
            if ((is_kept[edge] = is_inside(edge))) conduct_add(&whole, conduct_of(edge));
    thread_set neglected = conduct_neglected(&whole, complaint);
    if (whole.of[FACT_MOVED] && !neglected) return true;
    bool has_hope = neglected & conduct_owed(&whole, complaint);
    for (; open_count > first; open_count--) {
        uint32_t node = open[open_count - 1];
        order[node] = CLOSED;
        for (uint32_t edge = graph->nodes[node].first_edge; edge < graph_end_of_edges(node);
             edge++) {
            is_kept[edge] = is_kept[edge] && has_hope &&
                            !(conduct_owed(conduct_of(edge), complaint) & neglected);
            must_split_again |= is_kept[edge];
        }
    }
    return false;
}

static struct visit begin_visit(uint32_t node) {
    open[open_count++] = node;
    order[node] = open_count;
    return (struct visit){node, graph->nodes[node].first_edge, open_count};
}

static bool split_from(uint32_t root) {
    struct visit *visit = visits;
    *visit = begin_visit(root);
    for (;;) {
        if (visit->next_edge < graph_end_of_edges(visit->node)) {
            uint32_t edge = visit->next_edge++, target = graph->edges[edge].target;
            if (!is_kept[edge]) continue;
            if (order[target] == UNSEEN)
                *++visit = begin_visit(target);
            else if (order[target] < visit->lowest)
                visit->lowest = order[target];
            continue;
        }
        if (visit->lowest == order[visit->node] && close_component(visit->lowest - 1)) return true;
        if (visit == visits) return false;
        visit--;
        if (visit[1].lowest < visit->lowest) visit->lowest = visit[1].lowest;
    }
}

static bool has_fair_component(thread_set victims) {
    must_split_again = false;
    for (uint32_t edge = 0; edge < graph->edge_count; edge++) {
        is_kept[edge] = graph->edges[edge].target < GRAPH_END &&
                        (conduct_victims(conduct_of(edge), complaint) & victims);
        must_split_again |= is_kept[edge];
    }
    while (must_split_again) {
        must_split_again = false;
        open_count = 0;
        memset(order, UNSEEN, graph->node_count * sizeof *order);
        for (uint32_t node = 0; node < graph->node_count; node++)
            if (order[node] == UNSEEN && split_from(node)) return true;
    }
    return false;
}

/* ---- A short fair cycle in the component that is marked ---- */

static uint32_t home;
static struct conduct so_far;

static bool enters_component(uint32_t edge) {
    return order[graph->edges[edge].target] == CLOSING;
}

static bool comes_home(uint32_t edge) {
    return graph->edges[edge].target == home;
}

static bool makes_amends(uint32_t edge) {
    struct conduct longer = so_far;
    conduct_add(&longer, conduct_of(edge));
    return conduct_neglected(&so_far, complaint) & ~conduct_neglected(&longer, complaint);
}

static uint32_t end_of(const struct path *path) {
    return path->length ? graph->edges[path->edges[path->length - 1]].target : 0;
}

static void extend(struct path *path, bool (*allows)(uint32_t), bool (*arrives)(uint32_t)) {
    uint32_t start = path->length;
    bool exists = graph_add_path(path, end_of(path), &(struct quest){allows, arrives, UINT32_MAX});
    assert(exists);
    for (uint32_t i = start; i < path->length; i++)
        conduct_add(&so_far, conduct_of(path->edges[i]));
}

/* A choice has only one edge into it, so the way in ends at a state. */
static uint32_t build(struct path *path) {
    if (order[0] != CLOSING) extend(path, NULL, enters_component);
    uint32_t start = path->length;
    home = end_of(path);
    so_far = (struct conduct){0};
    extend(path, is_inside, enters_component);
    while (conduct_neglected(&so_far, complaint) || end_of(path) != home)
        extend(path, is_inside, conduct_neglected(&so_far, complaint) ? makes_amends : comes_home);
    return start;
}

/* ---- The complaints ---- */

static bool holds_for_some_thread(void) {
    thread_set suspects = 0;
    for (uint32_t i = 0; i < graph->conduct_count; i++)
        if (graph->conducts[i].of[FACT_ENABLED])
            suspects |= conduct_victims(&graph->conducts[i], complaint);
    if (complaint == COMPLAINT_LIVELOCK) return has_fair_component(suspects);
    for (; suspects; suspects = set_rest(suspects))
        if (has_fair_component(set_of(set_first(suspects)))) return true;
    return false;
}

bool lasso_find(struct path *path, uint32_t *cycle_start) {
    if (graph->node_count == 0) return false;
    is_kept = resize(NULL, graph->edge_count * sizeof *is_kept);
    order = resize(NULL, graph->node_count * sizeof *order);
    open = resize(NULL, graph->node_count * sizeof *open);
    visits = resize(NULL, graph->node_count * sizeof *visits);
    for (complaint = 0; complaint <= cycle_last_complaint(); complaint++)
        if (holds_for_some_thread()) break;
    bool is_found = complaint <= cycle_last_complaint();
    if (is_found) *cycle_start = build(path);
    free(is_kept);
    free(order);
    free(open);
    free(visits);
    return is_found;
}
