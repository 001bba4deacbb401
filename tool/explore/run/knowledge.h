/* Happens-before, as C11 defines it: what each thread knows, and how it passes that on.
 *
 * All this is kept only once the program has shown a weak memory order (see races.h). Until then
 * the clocks of clock.h serve. They order more, but if a program with only locks and seq_cst
 * atomics has a race at all, it also has one that they leave unordered in some schedule. */
#ifndef MONC_EXPLORE_RUN_KNOWLEDGE_H
#define MONC_EXPLORE_RUN_KNOWLEDGE_H

#include "run/races.h"
#include "run/thread.h"
#include "run/view.h"

/* Parts of the seq_cst order. That order need not be the one in which the steps are taken. */
enum precedence {
    BEFORE_ANY_ACCESS,  /* the fences that have happened: they bind accesses of every order */
    BEFORE_NEXT_ACCESS, /* what precedes the next seq_cst access */
    BEFORE_NEXT_FENCE,  /* what precedes the next seq_cst fence */
    PRECEDENCE_COUNT
};

struct knowledge {
    struct view happened;
    struct listed_view before[PRECEDENCE_COUNT];
    /* Only in what a store releases: the seq_cst stores that head its release sequences. */
    struct listed_view heads;
};

struct thread_knowledge {
    struct knowledge current;
    struct knowledge at_fence;   /* at its last release fence; any later store releases that */
    struct knowledge acquirable; /* released to its relaxed loads, for an acquire fence */
};

/* Prepares one that is {0}. */
void knowledge_init(struct knowledge *knowledge);
void knowledge_clear(struct knowledge *knowledge);

/* Leaves out `heads`, which threads do not pass on. */
void knowledge_join(struct knowledge *knowledge, const struct knowledge *other);

struct thread_knowledge *knowledge_of(const struct thread *thread);

/* Whether the thread may still act on what it knows now. One that waits to join another will
 * first learn all that the other knows. */
bool knowledge_is_in_use(const struct thread *thread);

/* The running thread's knowledge, including its present epoch. Whoever passes that on must then
 * end the epoch. */
struct knowledge *knowledge_now(void);

/* These do nothing in a program without weak orders. */
void knowledge_begin_thread(const struct thread *thread);
void knowledge_wake(const struct thread *woken);
void knowledge_join_thread(const struct thread *ended);
void knowledge_end_thread(void);
void knowledge_acquire(const struct object *lock);
void knowledge_release(struct object *lock);
void knowledge_fence(bool acquires, bool releases, bool is_seq_cst);

/* Whether that epoch happens before what the running thread does now. */
static inline bool knowledge_includes(struct epoch epoch) {
    if (epoch.thread == self->id) return true;
    if (!races->has_weak_orders) return clock_knows(&self->clock, epoch);
    return view_has_seen(&knowledge_of(self)->current.happened, epoch);
}

#endif
