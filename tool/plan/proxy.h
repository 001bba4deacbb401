/* Proxy execution (rule X3): bodies that the thread giving up the lock may finish.
 *
 * Such a body is a function that never blocks. At a pause it saves its locals in a frame on its
 * caller's stack and returns; called again, by any thread, it jumps back to that point. A function
 * of the monitor that it calls may be such a body too, with its frame inside the caller's. */
#ifndef MONC_PLAN_PROXY_H
#define MONC_PLAN_PROXY_H

#include "plan/piece.h"

enum pause_kind {
    PAUSE_OPERATION, /* a wait, an await, or a signal that suspends */
    PAUSE_CALL,      /* of a function that may pause */
    PAUSE_OWN_THREAD /* before a statement that no other thread may run */
};

struct pause {
    enum pause_kind kind;
    struct node *operation;   /* for PAUSE_OWN_THREAD, the statement */
    struct node *statement;   /* the pause is written in place of it, or before it */
    struct span precondition; /* the A of `A && !c.wait_for(ms)`, `A || ...` or `A ? ...` */
    bool runs_if_false;
    struct token *reach; /* the earliest code that can run after it */
    struct proxy *callee;
    const char *need; /* why the statement needs its own thread */
    LIST(struct restatement *) saved, resident;
    unsigned number;
    const char *refusal; /* why it has to block instead, or null */
};

struct proxy {
    struct node *body; /* of a monitor's function, or a NODE_REGION */
    const struct function *function;
    struct span span;
    LIST(struct pause *) pauses;
    LIST(struct restatement *) stored;   /* all the locals in the frame */
    LIST(struct restatement *) resident; /* those that live there, since their address is taken */
    LIST(struct proxy *) callees;
    struct restatement *result; /* null if no value is returned from it */
    size_t most_slots;          /* of a guard that is waited for by a pause */
    const char *refusal;        /* why no other thread can run any of it, or null */
    bool is_nested;             /* it is called from inside, so any thread may start it */
    bool waits;                 /* one of its pauses is a wait, or calls a function with one */
    bool is_used;
    bool jumps_backwards;
    bool may_block;
    bool uses_allocator;     /* after a pause */
    bool mixes_declarations; /* generated statements may come before a declaration */

    /* A region's body is a piece. */
    struct piece *piece;
    LIST(struct node *) exits; /* jumps out of it */
    bool always_exits;         /* it cannot just come to its end */
};

bool is_region_proxy(const struct proxy *proxy);

#endif
