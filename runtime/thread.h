/* What the runtime knows about each thread: what it holds, and what it is waiting for. */
#ifndef MONC_THREAD_H
#define MONC_THREAD_H

#include "platform/platform.h"

#include <monc/layout.h>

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

/* Records that the caller is entering. To hold the monitor already is a misuse. */
void monc_push_hold(monc_hold hold);

/* Makes sure that the thread's end will be noticed. */
void monc_know_thread(void);

#endif
