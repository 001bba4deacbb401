/* The buffer's state and steps, for the peers written in C. */
#ifndef RING_BUFFER_H
#define RING_BUFFER_H

#include "subject.h"

typedef struct {
    int size, head, count, slot[MAX_SLOTS];
} ring_buffer;

static inline void ring_put(ring_buffer *ring, int item) {
    TOUCH();
    ring->slot[(ring->head + ring->count++) % MAX_SLOTS] = item;
}

static inline int ring_get(ring_buffer *ring) {
    TOUCH();
    int item = ring->slot[ring->head];
    ring->head = (ring->head + 1) % MAX_SLOTS;
    ring->count--;
    return item;
}

#endif
