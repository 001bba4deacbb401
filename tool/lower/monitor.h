/* Monitors. */
#ifndef MONC_LOWER_MONITOR_H
#define MONC_LOWER_MONITOR_H

#include "lower/lowering.h"

/* monitor.c */
void hook_monitor(struct lowering *lowering, struct monitor *monitor);
/* Writes the struct and what must precede it. */
void put_state(struct lowering *lowering, const struct monitor *monitor);
void put_functions(struct lowering *lowering, const struct monitor *monitor);

/* heads.c: `extra` is parameters or arguments that come before the user's; it may be "". */
void put_head(struct lowering *lowering, const struct function *function, const char *prefix,
              const char *name, const char *extra);
void put_public_head(struct lowering *lowering, const struct function *function);
void declare_head_ahead(struct lowering *lowering, const struct function *function,
                        const char *prefix, const char *name, const char *extra);

const char *self_parameter(struct lowering *lowering, const struct monitor *monitor);
const char *self_argument(struct lowering *lowering, const struct monitor *monitor);
const char *argument_list(struct lowering *lowering, const struct function *function,
                          const char *extra, const char *qualifier);
const char *with_comma(struct lowering *lowering, const char *first, const char *second);
struct type *result_type(const struct function *function);
bool returns_value(const struct function *function);

/* life.c */
void put_entering(struct lowering *lowering, const struct function *function, unsigned depth);
void put_life_functions(struct lowering *lowering, const struct monitor *monitor);

/* entry.c */
void put_entry(struct lowering *lowering, const struct function *entry);
/* From after the `{`, with the `when`, to before the `}`. */
void put_entry_statements(struct lowering *lowering, const struct function *entry);

/* The operand of a return, as the right side of an assignment, and `;`. */
void put_returned_value(struct lowering *lowering, const struct node *exit);

/* tail.c: rule C2. `*exit` becomes the return that follows, or null for the entry's end. */
bool is_tail_signal(const struct node *signal, struct node **exit);
bool is_constant_value(const struct node *value);
bool is_constant_or_local(const struct node *value);

#endif
