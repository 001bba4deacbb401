/* Vector clocks, and sets of threads.
 *
 * One order serves both to find data races and to reduce the search: A comes before B if they are
 * in one thread, if they act on one object and not both only read it, or if A woke B. */
#ifndef EXPLORE_CLOCK_H
#define EXPLORE_CLOCK_H

#include <stdbool.h>
#include <stdint.h>

enum { MAX_THREADS = 128 };

typedef unsigned __int128 ThreadSet;

static inline ThreadSet set_of(int thread) {
    return (ThreadSet)1 << thread;
}

static inline bool set_has(ThreadSet set, int thread) {
    return (set >> thread) & 1;
}

/* The lowest member of a set that is not empty. */
static inline int set_first(ThreadSet set) {
    return (uint64_t)set ? __builtin_ctzll((uint64_t)set)
                         : 64 + __builtin_ctzll((uint64_t)(set >> 64));
}

static inline ThreadSet set_rest(ThreadSet set) {
    return set & (set - 1);
}

static inline int set_size(ThreadSet set) {
    return __builtin_popcountll((uint64_t)set) + __builtin_popcountll((uint64_t)(set >> 64));
}

/* A stretch of one thread's run, between two moments at which it let others know of its past. */
typedef struct Epoch {
    int thread;
    uint32_t tick; /* from 1 */
} Epoch;

typedef struct Clock {
    int size; /* the ticks from here on are 0 */
    uint32_t ticks[MAX_THREADS];
} Clock;

static inline bool clock_knows(const Clock *clock, Epoch epoch) {
    return epoch.thread < clock->size && clock->ticks[epoch.thread] >= epoch.tick;
}

static inline void clock_join(Clock *clock, const Clock *other) {
    for (int i = 0; i < other->size; i++)
        if (i >= clock->size || clock->ticks[i] < other->ticks[i])
            clock->ticks[i] = other->ticks[i];
    if (clock->size < other->size) clock->size = other->size;
}

#endif
