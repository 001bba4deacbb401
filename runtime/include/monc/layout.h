/* The runtime's objects. Generated C reserves their memory and never names their members.
 * docs/runtime.md explains the protocol. */
#ifndef MONC_LAYOUT_H
#define MONC_LAYOUT_H

#include "base.h"

#include "hide_macros.h"

typedef struct monc_call monc_call;

/* A place in a circular list. */
typedef struct monc_link {
    struct monc_link *next, *previous;
} monc_link;

/* Other threads touch only `word`. The rest belongs to the thread that is inside. */
typedef struct monc_monitor {
    __UINTPTR_TYPE__ word; /* 0 when free; entrance.c explains the bits */
    monc_link *urgent;     /* who gets the monitor next: suspended signallers and woken threads */
    monc_call *guarded;    /* who waits for a guard: a list of queues, one for each guard */
    void (*check)(void *monitor);
    monc_link *entrants;        /* sleeping entrants, oldest first */
    monc_fields written;        /* what may have changed since all guards were last false */
    unsigned waiters : 30;      /* in the queues of all its conditions */
    unsigned is_setting_up : 1; /* between monc_begin_set_up and monc_end_set_up */
    unsigned is_set_up : 1;
} monc_monitor;

typedef struct monc_condition {
    monc_call *queue;
    int waiters;
} monc_condition;

/* A blocked thread: the word that it sleeps on, and what reports say about it. */
typedef struct monc_sleeper {
    unsigned events; /* park.h explains the bits */
    int reason;
    monc_site site;
    const void *monitor; /* the one it has given up or wants to enter, or null */
    const monc_guard *guard;
} monc_sleeper;

/* Why a body has returned early. */
enum {
    MONC_RUNNING,
    MONC_PAUSE_WAIT,
    MONC_PAUSE_AWAIT,
    MONC_PAUSE_SIGNAL,
    MONC_PAUSE_SIGNAL_ALL,
    MONC_PAUSE_WAIT_FOR,
    MONC_PAUSE_AWAIT_FOR
};

/* A call that may have to wait. It lives on its caller's stack. */
struct monc_call {
    monc_sleeper sleeper;
    monc_link entrance __attribute__((__aligned__(8))); /* its address shares the lock word */
    double ms;
    __extension__ unsigned long long ticket; /* order of arrival among those who await */
    __extension__ unsigned long long last_ticket;

    /* A queue is a search tree of ranks, with a ring of the calls that have each rank. */
    monc_link line;
    monc_call *lower, *higher;
    monc_rank rank;
    monc_call *next_queue;

    monc_condition *condition;
    monc_vars vars;
    void (*resume)(monc_call *call); /* null if only its own thread may go on */
    monc_fields wrote;
    int pause;
    int point;
    monc_bool outcome;
    monc_bool is_queued;
    monc_bool is_timed;
};

/* A monitor that a thread has entered and not left. */
typedef struct monc_hold {
    void *monitor;
    monc_site site;
    void (*pass_on)(
        monc_monitor *monitor); /* set only by the textbook scheme; null in unused holds */
} monc_hold;

/* The free part of a thread's stack of holds. A null `limit` sends its next entry the slow way. */
typedef struct monc_holds {
    monc_hold *top, *limit;
    unsigned entries; /* how often the thread has entered any monitor */
} monc_holds;

extern __thread monc_holds monc_held;

#include "restore_macros.h"

#endif
