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

/* Other threads touch only `lock`. The rest belongs to the thread that is inside. */
typedef struct monc_monitor {
    monc_lock lock;
    monc_link *urgent;  /* who gets the monitor next: suspended signallers and woken threads */
    monc_call *guarded; /* who waits for a guard: a list of queues, one for each guard */
    void (*check)(void *monitor);
    monc_fields written;     /* what may have changed since all guards were last false */
    unsigned waiters;        /* in the queues of all its conditions */
    unsigned process;        /* whose threads those lists and that count speak of */
    monc_bool is_setting_up; /* between monc_begin_set_up and monc_end_set_up */
    monc_bool is_set_up;
    monc_bool is_mesa;    /* it has had a signal of that discipline */
    monc_bool is_crowded; /* many threads were waiting at the last such signal */
} monc_monitor;

typedef struct monc_condition {
    monc_call *queue;
    int waiters;
    unsigned process;
} monc_condition;

/* Entrants and the waiters of semaphores are kept in a table by address: see lot.h. */
#define MONC_BUCKET_BITS 8
typedef struct monc_bucket {
    /* 0, or the lock whose next release must call an entrant, or 1 if there are several. */
    __UINTPTR_TYPE__ wanted __attribute__((__aligned__(64)));
    unsigned latch;
    struct monc_line *lines;
} monc_bucket;

extern monc_bucket *monc_buckets;

/* Points to a value other than 0 only while the process has one thread. */
extern const char *monc_is_alone;

/* A blocked thread: the word that it sleeps on, and what reports say about it. */
typedef struct monc_sleeper {
    unsigned events; /* park.h explains the bits */
    int reason;
    monc_site site;
    const void *monitor; /* the one it has given up or wants to enter, or null */
    const monc_guard *guard;
    const void *semaphore_at;
} monc_sleeper;

/* Why a body has returned early. */
enum {
    MONC_RUNNING,
    MONC_PAUSE_WAIT,
    MONC_PAUSE_AWAIT,
    MONC_PAUSE_SIGNAL,
    MONC_PAUSE_SIGNAL_ALL,
    MONC_PAUSE_WAIT_FOR,
    MONC_PAUSE_AWAIT_FOR,
    MONC_PAUSE_OWN_THREAD
};

/* A call that may have to wait. It lives on its caller's stack. */
struct monc_call {
    monc_sleeper sleeper;
    struct monc_entrant *entrant; /* for when it has to queue at the entrance */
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
    void (*check)(void *monitor);    /* the invariants, in the code that made the call */
    monc_fields wrote;
    int error;           /* its thread's errno, */
    unsigned float_mode; /* and how it rounds */
    int pause;
    int point;
    monc_bool outcome;
    monc_bool is_queued;
    monc_bool is_timed;
    monc_bool allocates;
    monc_bool is_away;  /* another thread is running it */
    monc_bool was_away; /* that has happened since its own thread last did */
    monc_bool competes; /* woken under mesa: it has no more right than an entrant */
};

/* A monitor that a thread has entered and not left. */
typedef struct monc_hold {
    void *monitor;
    monc_site site;
    /* Only the textbook scheme sets these two. They are null in unused holds. */
    void (*pass_on)(monc_monitor *monitor);
    void (*check)(void *monitor);
} monc_hold;

/* The free part of a thread's stack of holds. A null `limit` sends its next entry the slow way. */
typedef struct monc_holds {
    monc_hold *top, *limit;
    unsigned entries; /* how often the thread has entered any monitor */
} monc_holds;

extern __thread monc_holds monc_held MONC_VERSIONED(monc_held);

#include "restore_macros.h"

#endif
