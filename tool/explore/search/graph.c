#include "search/graph.h"

#include "support/numbering.h"
#include "support/system.h"

#include <assert.h>
#include <stdlib.h>

enum { FIRST_CAPACITY = 1024 };

static struct graph found;
const struct graph *const graph = &found;
static uint32_t node_capacity, edge_capacity, conduct_capacity;

static void *with_room(void *array, uint32_t *capacity, uint32_t count, size_t size) {
    if (count <= *capacity) return array;
    *capacity = count + count / 4 + FIRST_CAPACITY;
    return resize(array, *capacity * size);
}

void path_add(struct path *path, uint32_t edge) {
    path->edges = with_room(path->edges, &path->capacity, path->length + 1, sizeof *path->edges);
    path->edges[path->length++] = edge;
}

static void path_reverse_from(struct path *path, uint32_t start) {
    for (uint32_t end = path->length; start + 1 < end; start++, end--) {
        uint32_t edge = path->edges[start];
        path->edges[start] = path->edges[end - 1];
        path->edges[end - 1] = edge;
    }
}

/* ---- The table of states ---- */

struct slot {
    uint64_t low;
    uint32_t high;
    uint32_t node_plus_one; /* 0 if the slot is free */
};

static struct slot *slots;
static uint32_t slot_count;

static struct slot *slot_for(uint64_t low, uint32_t high) {
    for (uint64_t index = low;; index++) {
        struct slot *slot = &slots[index & (slot_count - 1)];
        if (!slot->node_plus_one || (slot->low == low && slot->high == high)) return slot;
    }
}

static void grow_table(void) {
    struct slot *old = slots;
    uint32_t old_count = slot_count;
    slot_count = old_count ? 2 * old_count : FIRST_CAPACITY;
    slots = memset(resize(NULL, slot_count * sizeof *slots), 0, slot_count * sizeof *slots);
    for (uint32_t i = 0; i < old_count; i++)
        if (old[i].node_plus_one) *slot_for(old[i].low, old[i].high) = old[i];
    free(old);
}

/* ---- Nodes and edges ---- */

static struct numbering conduct_numbers;

void graph_clear(void) {
    found.node_count = found.edge_count = found.conduct_count = 0;
    numbering_clear(&conduct_numbers);
    free(slots);
    slots = NULL;
    slot_count = 0;
}

bool graph_is_full(void) {
    return found.node_count >= MAX_STATES || found.edge_count >= MAX_EDGES ||
           found.conduct_count >= MAX_CONDUCTS;
}

static uint32_t add_node(thread_set options, bool is_choice) {
    uint32_t node = found.node_count++;
    int count = set_size(options);
    found.nodes = with_room(found.nodes, &node_capacity, node + 2, sizeof *found.nodes);
    found.edges = with_room(found.edges, &edge_capacity, found.edge_count + (uint32_t)count,
                            sizeof *found.edges);
    found.nodes[node] = (struct graph_node){
        found.edge_count, 0, NO_EDGE, node == 0 ? 0 : UINT32_MAX, (unsigned char)count, is_choice};
    for (; options; options = set_rest(options))
        found.edges[found.edge_count++] =
            (struct graph_edge){.target = GRAPH_UNTRIED, .option = (unsigned)set_first(options)};
    found.nodes[node + 1].first_edge = found.edge_count;
    return node;
}

uint32_t graph_state(struct hash state, thread_set enabled) {
    while (found.node_count >= slot_count / 4 * 3) grow_table();
    struct slot *slot = slot_for(state.low, (uint32_t)state.high);
    if (!slot->node_plus_one)
        *slot = (struct slot){state.low, (uint32_t)state.high, add_node(enabled, false) + 1};
    return slot->node_plus_one - 1;
}

uint32_t graph_new_choice(int count) {
    return add_node(~(thread_set)0 >> (MAX_THREADS - count), true);
}

/* Few conducts differ, so each is kept once. */
static uint32_t conduct_number(const struct conduct *conduct) {
    for (uint64_t key = hash_quickly(conduct, sizeof *conduct);; key++) {
        bool is_new;
        uint32_t number = numbering_intern(&conduct_numbers, key, &is_new);
        if (is_new) {
            found.conducts = with_room(found.conducts, &conduct_capacity, ++found.conduct_count,
                                       sizeof *conduct);
            found.conducts[number] = *conduct;
        }
        if (memcmp(&found.conducts[number], conduct, sizeof *conduct) == 0) return number;
    }
}

void graph_link(uint32_t source, uint32_t edge, uint32_t target, const struct conduct *conduct) {
    assert(found.edges[edge].target == GRAPH_UNTRIED);
    found.nodes[source].untried--;
    found.edges[edge].target = target;
    if (target == GRAPH_END) return;
    found.edges[edge].conduct = conduct_number(conduct);
    if (found.nodes[source].depth + 1 >= found.nodes[target].depth) return;
    found.nodes[target].depth = found.nodes[source].depth + 1;
    found.nodes[target].parent = source;
    found.nodes[target].way_in = edge;
}

/* ---- Paths ---- */

void graph_add_way_in(struct path *path, uint32_t node) {
    uint32_t start = path->length;
    for (; node != 0; node = found.nodes[node].parent) path_add(path, found.nodes[node].way_in);
    path_reverse_from(path, start);
}

/* A node in the queue of a breadth-first search. */
struct reached {
    uint32_t node, edge, previous;
};

bool graph_add_path(struct path *path, uint32_t start, const struct quest *quest) {
    static struct reached *queue;
    static uint32_t capacity;
    static unsigned char *is_queued;
    static uint32_t flag_capacity;
    uint32_t cleared = flag_capacity, count = 1, last = NO_EDGE, at = 0;
    is_queued = with_room(is_queued, &flag_capacity, found.node_count, 1);
    memset(is_queued + cleared, 0, flag_capacity - cleared);
    queue = with_room(queue, &capacity, 1, sizeof *queue);
    queue[0] = (struct reached){start, NO_EDGE, 0};
    for (; at < count && at < quest->node_limit && last == NO_EDGE; at++) {
        uint32_t node = queue[at].node;
        for (uint32_t edge = found.nodes[node].first_edge;
             edge < graph_end_of_edges(node) && last == NO_EDGE; edge++) {
            uint32_t target = found.edges[edge].target;
            if (target >= GRAPH_END || (quest->allows && !quest->allows(edge))) continue;
            if (quest->arrives(edge)) last = edge;
            if (is_queued[target]) continue;
            is_queued[target] = true;
            queue = with_room(queue, &capacity, count + 1, sizeof *queue);
            queue[count++] = (struct reached){target, edge, at};
        }
    }
    for (uint32_t i = 0; i < count; i++) is_queued[queue[i].node] = false;
    if (last == NO_EDGE) return false;
    uint32_t first = path->length;
    path_add(path, last);
    for (at--; at != 0; at = queue[at].previous) path_add(path, queue[at].edge);
    path_reverse_from(path, first);
    return true;
}
