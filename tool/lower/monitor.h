/* Monitors. */
#ifndef MONC_LOWER_MONITOR_H
#define MONC_LOWER_MONITOR_H

#include "lower/stay.h"

/* state.c: the struct, and what must precede it. */
void put_state(struct lowering *lowering, const struct monitor *monitor);
void hook_monitor(struct lowering *lowering, const struct monitor *monitor);
/* Starts a line for the member, at file scope or `depth` levels in, and writes its comments. */
void start_member(struct lowering *lowering, const struct member *member, unsigned depth);
void end_member(struct lowering *lowering, const struct member *member);

/* monitor.c */
void put_functions(struct lowering *lowering, const struct monitor *monitor);

/* heads.c */
struct head {
    const struct function *function;
    const char *prefix, *name;
    const char *extra; /* parameters that come before the user's; it may be "" */
    bool is_inner;     /* of a body that only generated code calls */
};

void put_head(struct lowering *lowering, struct head head);
void declare_head_ahead(struct lowering *lowering, struct head head);
void put_public_head(struct lowering *lowering, const struct function *function);

const char *self_parameter(struct lowering *lowering, const struct monitor *monitor);
const char *self_argument(struct lowering *lowering, const struct monitor *monitor);
const char *argument_list(struct lowering *lowering, const struct function *function,
                          const char *extra, const char *qualifier);

/* life.c */
/* Enters, and sets the instance up if this is its first use. `body` may be null. */
void put_entering_monitor(struct lowering *lowering, const struct function *function,
                          const struct body_plan *body);
void put_life_functions(struct lowering *lowering, const struct monitor *monitor);

/* entry.c */
void put_entry(struct lowering *lowering, const struct function *entry);
/* Each writes one brace, and the second the `when` and the statements before it. */
void open_entry(struct lowering *lowering, const struct body_plan *plan);
void finish_entry(struct lowering *lowering, const struct body_plan *plan);
/* Starts the public function of an entry whose statements are in another. */
void open_public(struct lowering *lowering, const struct function *function);
void close_public(struct lowering *lowering, const struct function *function);

#endif
