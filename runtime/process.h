/* What all the copies of the runtime in one process have in common, and what a fork does to it. */
#ifndef MONC_PROCESS_H
#define MONC_PROCESS_H

#include "deadlock.h"
#include "latch.h"

#pragma GCC visibility push(hidden)

/* The runtime in one program or shared library. */
typedef struct {
    monc_link link;
    pthread_key_t thread_key; /* gives a thread's monc_self in this copy */
    bool has_key;
} monc_copy;

typedef struct {
    monc_bucket buckets[2 << MONC_BUCKET_BITS]; /* for locks, then for semaphores */
    unsigned id;                                /* never 0, and another after a fork */
    bool is_child;
    monc_latch copies_latch;
    monc_link *copies;
    monc_watch watch;
    monc_os_table os_table;
} monc_process_state;

extern monc_process_state *monc_process;
extern monc_copy monc_this_copy;

void monc_attach(void);

/* A constructor does this, but another constructor may use a construct sooner. */
static inline void join_process(void) {
    if (!__atomic_load_n(&monc_process, __ATOMIC_ACQUIRE)) monc_attach();
}

/* A misuse if `object`, which has waiters that are not of this process, is in shared memory. */
void monc_forbid_sharing(const void *object, monc_site site);

void monc_take_over(unsigned *owner);

/* `*owner` says which process a queue belongs to. Makes that this one, and returns true if it was
 * not: the caller must then forget the waiters, who were left behind at a fork. */
static inline bool take_over(unsigned *owner) {
    if (*owner == monc_process->id) return false;
    monc_take_over(owner);
    return true;
}

#pragma GCC visibility pop

#endif
