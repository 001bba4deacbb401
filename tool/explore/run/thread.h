/* The program's threads. Each is a fiber, and runs only when the scheduler resumes it. */
#ifndef MONC_EXPLORE_RUN_THREAD_H
#define MONC_EXPLORE_RUN_THREAD_H

#include "program/machine.h"
#include "run/object.h"
#include "run/spin.h"
#include "support/hash.h"

#include <monc/base.h>

enum thread_state {
    THREAD_NEW,      /* created, but not started */
    THREAD_RUNNING,  /* or about to run on, within the current step */
    THREAD_AT_POINT, /* its pending operation waits for the scheduler */
    THREAD_BLOCKED,  /* only another thread can wake it */
    THREAD_ENDED
};

/* What a suspended thread is about to do, or waits for. */
struct operation {
    struct object *object; /* null if it concerns no other thread */
    enum need need;
    bool only_reads;
    bool is_weak;   /* an atomic access under weak memory, which observe_weak_access completes */
    bool gives_way; /* a sleep or a time-out: by default, other threads go first */
    bool is_incidental; /* another build of the same source may have no point here */
    /* The bytes of the variable that it reads or writes; 0 for a lock or the like. */
    uint32_t size;
    /* Whatever the rest of the call depends on, other than the above. Two threads' states are
     * equal if their calls, stacks and operations are. */
    uint64_t arguments[2];
    const char *waits_for; /* a phrase as in happening.h, with the arguments as $o and $d */
    monc_site site;        /* null in plain C */
};

/* A place in one of the queues of queue.h. */
struct queue_place {
    const void *queue; /* null if in none */
    monc_rank rank;
    long long arrival;
};

struct thread {
    int id;
    enum thread_state state;
    struct operation pending;
    struct queue_place place;
    struct call call; /* the one in which it is suspended */
    void *fiber;
    char *stack_top;
    int saved_errno;

    void (*body)(struct thread *thread);
    void (*function)(void); /* of the program, for `body` to cast and call */
    void *argument, *result;
    bool is_detached, is_joined;
    struct thread *joiner, *joined; /* who waits for its end, and for whose end it waits */
    struct thread *sibling;         /* the previous branch of its parbegin */
    struct object *monitor;         /* that it waits in */
    char *thread_locals;
    void **key_values;
    void *cleanup_handlers;
    struct settings *settings;
    bool is_server, next_input_is_idle;
    uint32_t rounds;      /* how often it has begun a round of a loop that has no way out */
    bool is_in_new_round; /* it has drawn no random number in this round */
    bool must_give_way, has_chosen; /* since its last point, it has begun a round; it has chosen */
    int accesses_since_point;
    int spurious_failures;         /* of its weak compare-and-swaps, since one succeeded */
    uint64_t unpublished_accesses; /* for fresh.c */

    struct spin spin;
    struct clock clock;
};

/* These are read at every memory access, so they are variables. Only thread.c and the scheduler
 * assign to them. */
extern struct thread threads[MAX_THREADS];
extern int thread_count;
extern struct thread *self; /* null while the scheduler runs */

void threads_reset(void);

/* A thread that will call `body` once it is started, and then end. */
struct thread *thread_create(void (*body)(struct thread *thread));
void thread_start(struct thread *thread, monc_site site);
void thread_join(struct thread *thread, monc_site site);
_Noreturn void thread_end(void);

/* The thread on whose stack `address` lies, or null. */
struct thread *thread_with_stack(uintptr_t address);

/* An address at the far end of its stack. It is mapped, since a model may read before it checks. */
uintptr_t thread_dead_address(const struct thread *thread);

static inline struct epoch thread_epoch(const struct thread *thread) {
    return (struct epoch){thread->id, thread->clock.ticks[thread->id]};
}

/* Ends the running thread's epoch, once its clock has been joined into another. */
void thread_tick(void);

/* All that is the suspended thread's own. */
struct hash thread_hash(const struct thread *thread);
size_t thread_stack_size(const struct thread *thread);

/* A copy of its stack, good until the next call, in which dead values are 0. The same for its
 * registers, unless `preserved` is null. */
const char *thread_live_stack(const struct thread *thread, uintptr_t *preserved);

#endif
