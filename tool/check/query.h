/* Questions about one node that several checks ask. */
#ifndef MONC_CHECK_QUERY_H
#define MONC_CHECK_QUERY_H

#include "model/unit.h"
#include "model/use.h"

/* A walk like EACH_NODE that passes over the operands of sizeof and its like. */
struct node *next_evaluated(const struct node *node, const struct node *root);
#define EACH_EVALUATED(item, root)                                                                 \
    for (struct node * (item) = (struct node *)(root); (item);                                     \
         (item) = next_evaluated((item), (root)))

/* The first evaluated node of this kind under `root`, or null. */
struct node *find_kind(const struct node *root, enum node_kind kind);

/* Whether an assignment or assembly changes this very lvalue; user_of gives which. */
bool is_changed(const struct node *node);

/* Whether its value is taken, or may be. */
bool is_read(const struct node *lvalue);

bool names_state(const struct node *node);
bool names_automatic(const struct node *node);
/* A static local of a monitor's function is as private as its state. */
bool names_monitor_static(const struct node *node);
bool is_literal(const struct node *node, const char *texts);

/* The monitor whose function holds `node`, or null. */
struct monitor *monitor_around(const struct node *node);

/* The same, but null where `outside` has given it up. */
struct monitor *held_monitor(const struct node *node);

/* Whether it calls by name one of `names`, which are separated by single spaces. */
bool calls_one_of(const struct node *node, const char *names);

/* Whether it calls a function that is neither declared before nor defined in the unit. */
bool calls_undeclared(const struct node *node);

/* The function that `node` calls, if it is in view or an entry. A declaration calls its cleanup. */
struct function *callee_of(const struct node *node);

/* Whether it is a call that has to enter a monitor. */
bool enters_monitor(const struct node *node);

/* The argument that a call gives to the callee's parameter number `index`, or null. */
struct node *argument_of(const struct node *call, size_t index);

bool is_condition_wait(const struct node *node);
bool is_semaphore_operation(const struct node *node);

/* Where to underline a node: of a region, only the keyword and the object. */
struct span head_of(const struct node *node);

#endif
