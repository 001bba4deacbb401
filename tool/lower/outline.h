/* Moving a piece of a function into a function of its own: a guard, a branch, a region's body.
 *
 * The piece reaches the variables around it through an array of their addresses. What it needs is
 * learnt while it is rendered, so the declarations at its top are written last. */
#ifndef MONC_LOWER_OUTLINE_H
#define MONC_LOWER_OUTLINE_H

#include "lower/lowering.h"

/* One element of the array: a variable's address or, with `prefix`, a length within its type. */
struct slot {
    struct symbol *symbol;
    const char *prefix, *suffix;
};

/* Several functions may take the same array. */
struct slots {
    LIST(struct slot *) list;
};

struct outline {
    struct span span;
    struct slots *slots;
    LIST(struct symbol *) needed;
    struct table is_needed;
    struct output *body;
    struct lowering outer; /* to go back to */
};

/* What is written until outline_end is the function's body. `slots` may be null. */
struct outline *outline_begin(struct lowering *lowering, struct span span, struct slots *slots);

/* Puts `head { start; declarations; body }` after the current item, at the line of `at`. `head`
 * or `start` declares `monc_vars monc_variables`; `start` may be null. */
void outline_end(struct lowering *lowering, const struct token *at, const char *head,
                 const char *start);

/* Puts a line before the current item. */
void declare_ahead(struct lowering *lowering, const struct token *at, const char *text);

/* The array as an expression, or "0". */
const char *slots_array(struct lowering *lowering, const struct slots *slots);
const char *slot_value(struct lowering *lowering, const struct slot *slot);

/* An lvalue for a variable, or the name of anything else, where code is being written now. */
const char *variable_name(struct lowering *lowering, struct symbol *symbol);
const char *variable_address(struct lowering *lowering, struct symbol *symbol);

/* For the type printer. */
const char *local_type_name(struct lowering *lowering, struct symbol *unnamed_tag);
const char *outline_length(struct lowering *lowering, struct symbol *origin, const char *prefix,
                           const char *suffix);

#endif
