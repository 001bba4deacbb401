/* Proxy execution (rule X3): bodies that the thread giving up the lock may finish.
 *
 * Such a body is a function that never blocks. At a pause it saves its locals in a frame on its
 * caller's stack and returns; called again, by any thread, it jumps back to that point. */
#ifndef MONC_LOWER_PROXY_H
#define MONC_LOWER_PROXY_H

#include "lower/effects.h"

struct pause {
    struct node *operation;    /* a wait, an await, or a signal that suspends */
    struct node *statement;    /* the pause is written in place of it, or if timed, before it */
    struct node *precondition; /* the A of `if (A && !c.wait_for(ms))` */
    struct token *reach;       /* the earliest code that can run after it */
    LIST(struct symbol *) saved;
    unsigned number;
    const char *refusal; /* why it has to block instead, or null */
};

struct proxy {
    struct node *body; /* of an entry, or a NODE_REGION */
    const struct function *function;
    LIST(struct pause *) pauses;
    LIST(struct symbol *) stored; /* all that some pause saves */
    LIST(struct node *) exits;    /* jumps out of a region */
    size_t most_slots;
    bool jumps_backwards;
};

/* Null if no wait of `body` can be a pause. Gives the remarks for its waits. */
struct proxy *plan_proxy(struct lowering *lowering, struct node *body);

/* The remarks for waits that plan_proxy never sees. */
void remark_on_other_waits(struct lowering *lowering, const struct function *function);

/* pauses.c: what entries and regions share. The body reaches its frame as `monc_frame`. */
#define FRAME_CALL "&monc_frame->monc_call"
void hook_pauses(struct lowering *lowering, struct proxy *proxy);
void put_dispatch(struct lowering *lowering, const struct proxy *proxy, const struct token *at);
/* `own_fields` are those that only an entry's or only a region's frame has. */
void declare_frame(struct lowering *lowering, const struct proxy *proxy, const char *tag,
                   const char *own_fields);
const char *result_field(struct lowering *lowering, const struct function *function);
struct span with_semicolon(const struct node *statement);

void put_proxy_entry(struct lowering *lowering, struct proxy *proxy);
void put_proxy_region(struct lowering *lowering, struct proxy *proxy, uint32_t written);

#endif
