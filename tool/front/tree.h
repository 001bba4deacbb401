/* Building nodes, and turning the C of the shadow back into the constructs that it stands for. */
#ifndef MONC_FRONT_TREE_H
#define MONC_FRONT_TREE_H

#include "model/unit.h"

struct node *new_node(struct arena *arena, enum node_kind kind, struct span span,
                      struct type *type);
void add_child(struct arena *arena, struct node *parent, struct node *child);

/* Gives a node whose children are finished the form that model/node.h describes. */
struct node *finish_node(struct unit *unit, const struct function *function, struct node *node);

void set_body(struct arena *arena, struct function *function, struct node *block);

/* In `outside`, a call of the monitor's own entry gets a receiver, which has no tokens. */
void enter_anew(struct arena *arena, struct node *outside);

#endif
