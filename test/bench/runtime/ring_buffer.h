/* The buffer's state and steps, for the peers written in C. -DON_LIST keeps the items in a list. */
#ifndef RING_BUFFER_H
#define RING_BUFFER_H

#include "subject.h"

#ifdef ON_LIST
#ifdef __cplusplus
extern "C" {
#endif
#include "../../exec/Inputs/list.h"
#ifdef __cplusplus
}
#endif

typedef struct {
    int size, count;
    struct list list;
} ring_buffer;

static inline void ring_put(ring_buffer *ring, int item) {
    list_push(&ring->list, item);
    ring->count++;
}

static inline int ring_get(ring_buffer *ring) {
    ring->count--;
    return (int)list_pop(&ring->list);
}
#else
typedef struct {
    int size, head, count, slot[MAX_SLOTS];
} ring_buffer;

static inline void ring_put(ring_buffer *ring, int item) {
    ring->slot[(ring->head + ring->count++) % MAX_SLOTS] = item;
}

static inline int ring_get(ring_buffer *ring) {
    int item = ring->slot[ring->head];
    ring->head = (ring->head + 1) % MAX_SLOTS;
    ring->count--;
    return item;
}
#endif

#endif
