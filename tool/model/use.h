/* What the expression around an lvalue does with it. */
#ifndef MONC_MODEL_USE_H
#define MONC_MODEL_USE_H

#include "model/node.h"

enum use {
    USE_UNKNOWN, /* an operand of assembly or of a built-in: it may be read, changed or kept */
    USE_VALUE,   /* reads it, or lets an array decay */
    USE_DISCARD,
    USE_WRITE,
    USE_ADDRESS,
    USE_PART, /* selects a field or an element */
    USE_SIZE, /* sizeof and its like */
    USE_LOCK  /* names it as a region's object, an entry's receiver or an operation's condition */
};

bool is_lvalue(const struct node *node);
bool is_first_child(const struct node *node);

/* Looks through _Generic and __builtin_choose_expr, as if each alternative were the chosen one. */
enum use use_of(const struct node *lvalue);

/* The node that does what use_of says; null above a root. */
struct node *user_of(const struct node *lvalue);

/* The same as node_whole_lvalue, but through choices too: from `a`, _Generic(x, int: a).b. */
struct node *outermost_lvalue(const struct node *node);

/* Whether a pointer into `object` may be made here. Only the uses known to make none say no. */
bool may_expose(const struct node *object);

#endif
