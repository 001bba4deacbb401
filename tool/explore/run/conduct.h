/* What each thread did, and could have done, in a stretch of a run. If the stretch is a cycle, this
 * tells whether it is fair, and who gets anywhere. */
#ifndef MONC_EXPLORE_RUN_CONDUCT_H
#define MONC_EXPLORE_RUN_CONDUCT_H

#include "run/run.h"

/* Each is true of a thread if it is so anywhere in the stretch. */
enum fact {
    FACT_ENABLED,
    FACT_ENTITLED, /* enabled at a monitor or a semaphore, which overtake nobody for ever (C5, P3)
                    */
    FACT_UNABLE,   /* not enabled, if only for a moment */
    FACT_MOVED,
    FACT_PROGRESSED, /* it went round a loop that has no way out */
    FACT_CONTENT,    /* it has ended, or may wait for ever */
    FACT_UNTANGLED,  /* it is in no ring of threads that wait for one another's semaphores */
    FACT_LUCKLESS,   /* it met what cannot happen for ever, such as a spurious wake-up */
    FACT_COUNT
};

struct conduct {
    thread_set of[FACT_COUNT];
};

/* What a cycle may show. */
enum complaint { COMPLAINT_DEADLOCK, COMPLAINT_LIVELOCK, COMPLAINT_STARVATION };

/* Nothing is recorded in a run until this is called. */
void conduct_begin(void);
void conduct_reset(void);

void conduct_note_step(thread_set enabled, const struct thread *picked);
void conduct_note(enum fact fact, const struct thread *thread);

/* The running thread was woken to test its guard, and goes back to waiting. */
void conduct_note_vain_turn(void);
void conduct_note_turn_ended(const struct thread *thread);

/* Of the stretch since the last call. */
struct conduct conduct_take(void);

static inline void conduct_add(struct conduct *whole, const struct conduct *part) {
    for (enum fact fact = 0; fact < FACT_COUNT; fact++) whole->of[fact] |= part->of[fact];
}

/* The threads of which the complaint holds. Each part of the stretch has at least these. */
thread_set conduct_victims(const struct conduct *conduct, enum complaint complaint);

/* The threads that a fair run cannot pass over each time they are in this situation. Starvation is
 * judged by what the language promises; the rest, as if every lock were fair. */
static inline thread_set conduct_owed(const struct conduct *conduct, enum complaint complaint) {
    return conduct->of[complaint == COMPLAINT_STARVATION ? FACT_ENTITLED : FACT_ENABLED];
}

/* The threads to which a cycle is unfair: those above, and those enabled all the time. */
static inline thread_set conduct_neglected(const struct conduct *conduct,
                                           enum complaint complaint) {
    thread_set always_enabled = conduct->of[FACT_ENABLED] & ~conduct->of[FACT_UNABLE];
    return (conduct_owed(conduct, complaint) | always_enabled) & ~conduct->of[FACT_MOVED];
}

/* The threads that have no cause to complain if they stay where they are. */
thread_set conduct_content_threads(void);

#endif
