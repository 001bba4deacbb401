/* The stores to one atomic variable that some thread may still read, in modification order.
 *
 * The program's memory holds the newest. A thread's *floor* is the oldest that it may read: the
 * last one that it knows to have been written or read, or that the seq_cst order forces on it. */
#ifndef MONC_EXPLORE_RUN_HISTORY_H
#define MONC_EXPLORE_RUN_HISTORY_H

#include "run/knowledge.h"

/* What the accesses up to a store put before later ones, in the seq_cst order. */
enum store_past {
    PAST_ACCESSES,     /* the seq_cst accesses, and the fences before all, up to its readers */
    PAST_READ_FENCES,  /* only those fences */
    PAST_WRITE_FENCES, /* the same, without its readers */
    PAST_COUNT
};

struct store {
    struct epoch epoch; /* its tick is 0 for a value that no atomic store wrote */
    bool is_seq_cst;
    bool is_update;       /* it read the store before it, so none can come between them */
    uint64_t origin;      /* a hash of the value, and of the state of the thread that wrote it */
    thread_set releasers; /* the threads that head a release sequence which it is in */
    struct view observed; /* `seen` is the tick at which each thread first wrote or read it, or 0 */
    struct knowledge released;
    struct listed_view past[PAST_COUNT];
    struct store *next_spare;
    unsigned char value[];
};

/* What a thread released at its last release of the variable. Its later stores carry that on. */
struct last_release {
    int thread;
    struct knowledge released;
    struct last_release *next;
};

struct history {
    size_t size; /* of the variable */
    int count, capacity;
    struct store **stores;
    const struct store *last_made;
    struct last_release *last_releases;
    struct store *spares;
};

/* Before the workers are forked. */
void history_set_up(void);

/* Whether some run, in any worker, has forgotten a store that a thread could still have read. */
bool history_was_cut(void);

/* The variable's history, begun afresh if an ordinary write has replaced its value. */
struct history *history_of(struct object *variable, size_t size);

/* Makes a store by the running thread, just after the one at `position`. */
struct store *history_insert(struct history *history, int position, const void *value);

/* The running thread writes or reads it. */
void history_observe(struct store *store);

/* The position of the last store that the view has seen written or read; else 0. */
int history_last_observed(const struct history *history, const struct view *view);

/* The same for the last one whose writing lies in a view of the seq_cst order. */
int history_last_ordered(const struct history *history, const struct view *view);

int history_floor(const struct history *history, const struct thread *thread, bool is_seq_cst);

/* Drops the stores that are below the floor of every thread. */
void history_prune(struct history *history);

/* Keeps the history short although a loop makes its newest store again and again. */
void history_limit_repeats(struct history *history);

#endif
