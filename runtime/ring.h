/* Circular lists. A ring is a pointer to its first link, or null. */
#ifndef MONC_RING_H
#define MONC_RING_H

#include <monc/layout.h>
#include <stddef.h>

/* The `type` whose `member` is at `pointer`. */
#define CONTAINER(type, member, pointer)                                                           \
    ((type *)(void *)((char *)(pointer) - offsetof(type, member)))

static inline void ring_insert_before(monc_link *place, monc_link *link) {
    link->next = place;
    link->previous = place->previous;
    place->previous->next = link;
    place->previous = link;
}

static inline void ring_append(monc_link **ring, monc_link *link) {
    if (*ring)
        ring_insert_before(*ring, link);
    else
        *ring = link->next = link->previous = link;
}

static inline void ring_prepend(monc_link **ring, monc_link *link) {
    ring_append(ring, link);
    *ring = link;
}

static inline void ring_remove(monc_link **ring, monc_link *link) {
    link->previous->next = link->next;
    link->next->previous = link->previous;
    if (*ring == link) *ring = link->next == link ? NULL : link->next;
}

/* The link after `link`, or null after the last. */
static inline monc_link *ring_next(const monc_link *ring, const monc_link *link) {
    return link->next == ring ? NULL : link->next;
}

/* Moves all of `tail` to the end of `ring`. */
static inline void ring_join(monc_link **ring, monc_link *tail) {
    if (!*ring) {
        *ring = tail;
    } else if (tail) {
        monc_link *last = tail->previous;
        tail->previous = (*ring)->previous;
        tail->previous->next = tail;
        last->next = *ring;
        (*ring)->previous = last;
    }
}

#endif
