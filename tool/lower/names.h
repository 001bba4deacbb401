/* How things are called in generated C. */
#ifndef MONC_LOWER_NAMES_H
#define MONC_LOWER_NAMES_H

#include "lower/lowering.h"

/* The new spelling of a word where it is being written, or null if it stays. */
const char *respell(struct lowering *lowering, const struct token *token);

/* A parameter's number in an attribute, for a function with `added` more in front; null if
 * `token` is no such number. */
const char *shifted_number(struct arena *arena, const struct token *token, unsigned added);

/* NAME_put */
const char *public_name(struct lowering *lowering, const struct function *function);

/* monc_NAME__put, for what only this file uses. */
const char *private_name(struct lowering *lowering, const struct monitor *monitor,
                         const char *name);

/* `self` or NAME, unless the user's own names hide that. */
const char *instance_name(struct lowering *lowering, const struct monitor *monitor);
const char *state_name(struct lowering *lowering, const struct monitor *monitor, const char *name);
const char *monitor_lock(struct lowering *lowering, const struct monitor *monitor);

/* The lock of a shared variable. */
const char *lock_name(struct lowering *lowering, const struct symbol *variable);

/* A static local that has gone to file scope. */
const char *lifted_name(struct lowering *lowering, const struct symbol *variable);

/* For variables of nested entries and regions, so that none hides another. */
const char *numbered_by_depth(struct lowering *lowering, const char *name, unsigned depth);

/* A call of this runtime function will be written. */
const char *runtime(struct lowering *lowering, const char *name);

/* MONC_AT("owner.part"); `part` may be null. */
const char *site(struct lowering *lowering, const char *owner, const char *part);

#endif
