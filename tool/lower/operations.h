/* Entry calls, operations on conditions, and guards. */
#ifndef MONC_LOWER_OPERATIONS_H
#define MONC_LOWER_OPERATIONS_H

#include "lower/outline.h"

/* calls.c */
void hook_monitor_call(struct lowering *lowering, struct node *call);
void hook_own_member(struct lowering *lowering, struct node *name);
void hook_condition(struct lowering *lowering, struct node *operation);
/* Writes the condition's address. */
void put_condition(struct lowering *lowering, const struct node *operation);
/* Writes the arguments of a wait, each after a comma, with the rank filled in. */
void put_wait_arguments(struct lowering *lowering, const struct node *wait);
const char *condition_site(struct lowering *lowering, const struct node *operation);
/* Writes `function(lock, condition, site)`. */
void put_signal(struct lowering *lowering, const struct node *signal, const char *suffix);

/* guards.c */
struct outlined_guard {
    const char *name, *site;
    struct slots *slots;
};

void hook_await(struct lowering *lowering, struct node *await);
struct outlined_guard outline_guard(struct lowering *lowering, const struct node *await);
/* How the guard will be evaluated, for --remarks. */
const char *describe_guard(struct lowering *lowering, const struct node *await);

#endif
