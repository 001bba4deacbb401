/* Entry calls, operations on conditions, and guards. */
#ifndef MONC_LOWER_OPERATIONS_H
#define MONC_LOWER_OPERATIONS_H

#include "lower/lowering.h"

/* calls.c */
void hook_monitor_call(struct lowering *lowering, const struct node *call);
void hook_own_member(struct lowering *lowering, const struct node *name);
void hook_condition(struct lowering *lowering, const struct node *operation);
/* Writes the condition's address. */
void put_condition(struct lowering *lowering, const struct node *operation);
/* Writes the arguments of a wait, each after a comma, with the rank filled in. */
void put_wait_arguments(struct lowering *lowering, const struct node *wait);
const char *condition_site(struct lowering *lowering, const struct node *operation);

/* guards.c */
void hook_await(struct lowering *lowering, const struct node *await);
/* Writes the guard's functions and its monc_guard the first time, and returns that object. */
const char *guard_name(struct lowering *lowering, const struct node *await);
const char *guard_site(struct lowering *lowering, const struct node *await);

/* outside.c */
void hook_outside(struct lowering *lowering, const struct node *outside);

#endif
