/* Spelling the model's types in C. */
#ifndef MONC_LOWER_TYPES_H
#define MONC_LOWER_TYPES_H

#include "lower/lowering.h"

/* A declaration of `declarator`, which may be "". `origin` is the variable or typedef that has
 * this type: the lengths of variable arrays come from it, and errors go to it. */
const char *declare(struct lowering *lowering, const struct type *type, const char *declarator,
                    struct symbol *origin);

/* The same for a variable that generated code must be able to assign. */
const char *declare_assignable(struct lowering *lowering, const struct type *type,
                               const char *declarator, struct symbol *origin);

/* Whether such a variable can be declared at file scope, and copied by assignment or memcpy. */
bool can_be_stored(const struct type *type);

bool is_variably_modified(const struct type *type);

struct type *pointer_to(struct lowering *lowering, struct type *target);

#endif
