/* What the runtime knows about each thread: what it holds, and what it is waiting for. */
#ifndef MONC_THREAD_H
#define MONC_THREAD_H

#include "platform/platform.h"

#include <monc/layout.h>

#pragma GCC visibility push(hidden)

enum { FIRST_HOLDS = 16 };

typedef struct monc_thread {
    /* The stack of holds runs from here to held->top. Deep nesting moves it to the heap. */
    monc_hold *holds, *end_of_holds;
    monc_holds *held;
    const monc_sleeper *sleeper; /* while it sleeps */
    const monc_sleeper *waiter;  /* for debuggers: also while it spins or yields */
    bool is_ending;

    /* These belong to deadlock.c. */
    bool is_listed, is_stuck, is_server;
    monc_link link;
    struct monc_thread *same_hash;
    const void *copy;
    long id;
    pthread_t handle;

    monc_hold first_holds[FIRST_HOLDS];
} monc_thread;

extern _Thread_local monc_thread monc_self;

/* These two bracket a wait, and nest. */
static inline const monc_sleeper *begin_waiting(const monc_sleeper *sleeper) {
    const monc_sleeper *outer = monc_self.waiter;
    monc_self.waiter = sleeper;
    return outer;
}

static inline void end_waiting(const monc_sleeper *outer) {
    monc_self.waiter = outer;
}

/* Gives a monitor up for a thread that has ended inside it. */
void monc_abandon(monc_monitor *monitor);

/* Makes a textbook monitor forget the waiters of another process. Weak, so that only programs
 * that use the scheme get its code. */
void monc_textbook_after_fork(void *monitor) __attribute__((weak));

/* Records that the caller is entering. To hold the monitor already is a misuse. */
void monc_push_hold(monc_hold hold);

/* Records that the caller has left, and returns where it entered. Fibers leave in any order. */
monc_site monc_drop_hold(const void *monitor);

monc_hold *monc_find_hold(const monc_thread *thread, const void *monitor);

/* Where the caller last entered a monitor that it still holds. */
static inline monc_site monc_latest_site(void) {
    return monc_held.top == monc_self.holds ? MONC_AT("a monitor") : monc_held.top[-1].site;
}

/* A misuse if an entrant has entered the same monitor through another library. */
void monc_forbid_reentry(const monc_sleeper *entrant);

void monc_end_thread(void *unused);
void monc_thread_after_fork(void);

/* Makes sure that the thread's end will be noticed. */
void monc_know_thread(void);

#pragma GCC visibility pop

#endif
