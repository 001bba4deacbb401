/* Proxy execution (rule X3): bodies that the thread giving up the lock may finish.
 *
 * Such a body is a function that never blocks. At a pause it saves its locals in a frame on its
 * caller's stack and returns; called again, by any thread, it jumps back to that point. */
#ifndef MONC_PLAN_PROXY_H
#define MONC_PLAN_PROXY_H

#include "plan/piece.h"

struct pause {
    struct node *operation;   /* a wait, an await, or a signal that suspends */
    struct node *statement;   /* the pause is written in place of it, or if timed, before it */
    struct span precondition; /* the A of `if (A && !c.wait_for(ms))` */
    struct token *reach;      /* the earliest code that can run after it */
    LIST(struct restatement *) saved;
    unsigned number;
    const char *refusal; /* why it has to block instead, or null */
};

struct proxy {
    struct node *body; /* of an entry, or a NODE_REGION */
    const struct function *function;
    struct span span;
    LIST(struct pause *) pauses;
    LIST(struct restatement *) stored; /* all that some pause saves */
    struct restatement *result;        /* null if no value is returned from it */
    size_t most_slots;                 /* of a guard that is waited for by a pause */
    bool jumps_backwards;
    bool may_block; /* before its first pause */

    /* A region's body is a piece. */
    struct piece *piece;
    LIST(struct node *) exits; /* jumps out of it */
    bool always_exits;         /* it cannot just come to its end */
};

bool is_region_proxy(const struct proxy *proxy);

#endif
