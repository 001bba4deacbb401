/* A splay tree of the oldest call of each rank, which heads a ring of the others. The nodes are
 * the calls themselves, so nothing is allocated. */
#include "queue.h"

#include <limits.h>
#include <stdbool.h>

static monc_call **child(monc_call *call, bool higher) {
    return higher ? &call->higher : &call->lower;
}

static monc_call *rotate(monc_call *root, bool higher) {
    monc_call *risen = *child(root, higher);
    *child(root, higher) = *child(risen, !higher);
    *child(risen, !higher) = root;
    return risen;
}

static bool lies_beyond(const monc_call *call, monc_rank rank, bool higher) {
    return call && (higher ? rank > call->rank : rank < call->rank);
}

/* Sleator and Tarjan's top-down splay. The new root has `rank`, or is next to it in order. */
static monc_call *splay(monc_call *root, monc_rank rank) {
    monc_call *lower = NULL, *higher = NULL;
    monc_call **ends[2] = {&higher, &lower};
    while (root->rank != rank) {
        bool up = rank > root->rank;
        if (lies_beyond(*child(root, up), rank, up)) root = rotate(root, up);
        if (!*child(root, up)) break;
        *ends[up] = root;
        ends[up] = child(root, up);
        root = *ends[up];
    }
    *ends[true] = root->lower;
    *ends[false] = root->higher;
    root->lower = lower;
    root->higher = higher;
    return root;
}

monc_call *monc_queue_find(monc_call **queue, monc_rank rank) {
    if ((*queue)->rank != rank) *queue = splay(*queue, rank);
    return (*queue)->rank == rank ? *queue : NULL;
}

monc_call *monc_queue_first(monc_call **queue) {
    if ((*queue)->lower) *queue = splay(*queue, LLONG_MIN);
    return *queue;
}

void monc_queue_add(monc_call **queue, monc_call *call) {
    if (*queue && monc_queue_find(queue, call->rank)) {
        ring_insert_before(&(*queue)->line, &call->line);
        return;
    }
    monc_call *root = *queue;
    call->line.next = call->line.previous = &call->line;
    call->lower = call->higher = NULL;
    if (root) {
        bool up = call->rank > root->rank;
        *child(call, !up) = root;
        *child(call, up) = *child(root, up);
        *child(root, up) = NULL;
    }
    *queue = call;
}

static monc_call *without_root(monc_call *root) {
    if (!root->lower) return root->higher;
    monc_call *before = splay(root->lower, root->rank);
    before->higher = root->higher;
    return before;
}

void monc_queue_remove(monc_call **queue, monc_call *call) {
    monc_link *ring = &monc_queue_find(queue, call->rank)->line;
    ring_remove(&ring, &call->line);
    if (call != *queue) return;
    if (ring) {
        *queue = call_in_line(ring);
        (*queue)->lower = call->lower;
        (*queue)->higher = call->higher;
    } else {
        *queue = without_root(call);
    }
}
