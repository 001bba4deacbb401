/* Vector clocks, and sets of threads.
 *
 * These hold the order that reduces the search: A comes before B if they are in one thread, if they
 * act on one object and not both only read it, or if A woke B. For races, see knowledge.h. */
#ifndef MONC_EXPLORE_RUN_CLOCK_H
#define MONC_EXPLORE_RUN_CLOCK_H

#include <stdbool.h>
#include <stdint.h>

enum { MAX_THREADS = 128 };

typedef unsigned __int128 thread_set;

static inline thread_set set_of(int thread) {
    return (thread_set)1 << thread;
}

static inline bool set_has(thread_set set, int thread) {
    return (set >> thread) & 1;
}

/* The lowest member of a set that is not empty. */
static inline int set_first(thread_set set) {
    return (uint64_t)set ? __builtin_ctzll((uint64_t)set)
                         : 64 + __builtin_ctzll((uint64_t)(set >> 64));
}

static inline thread_set set_rest(thread_set set) {
    return set & (set - 1);
}

static inline int set_size(thread_set set) {
    return __builtin_popcountll((uint64_t)set) + __builtin_popcountll((uint64_t)(set >> 64));
}

/* A stretch of one thread's run, between two moments at which it let others know of its past. */
struct epoch {
    int thread;
    uint32_t tick; /* from 1 */
};

struct clock {
    int size; /* the ticks from here on are 0 */
    uint32_t ticks[MAX_THREADS];
};

static inline bool clock_knows(const struct clock *clock, struct epoch epoch) {
    return epoch.thread < clock->size && clock->ticks[epoch.thread] >= epoch.tick;
}

static inline void clock_join(struct clock *clock, const struct clock *other) {
    for (int i = 0; i < other->size; i++)
        if (i >= clock->size || clock->ticks[i] < other->ticks[i])
            clock->ticks[i] = other->ticks[i];
    if (clock->size < other->size) clock->size = other->size;
}

#endif
