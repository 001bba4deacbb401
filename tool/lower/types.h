/* Declaring things again: in the user's words where the plan has them, else from the model. */
#ifndef MONC_LOWER_TYPES_H
#define MONC_LOWER_TYPES_H

#include "lower/lowering.h"

enum declaring {
    AS_IT_WAS,
    AS_ASSIGNABLE, /* less the `const` of the object itself */
    AS_TYPEDEF     /* which cannot say _Alignas */
};

/* A declaration without its `;`. `name` may be "", or start with `*`. */
const char *declare(struct lowering *lowering, const struct restatement *restatement,
                    const char *name, enum declaring how);

/* What goes between the brackets. */
const char *length_text(struct lowering *lowering, const struct restatement *restatement,
                        const struct length *length);

/* `struct tag`, with a tag made up if the definition has none. */
const char *tag_reference(struct lowering *lowering, struct span definition);

/* Writes the definition, with that tag. */
void put_definition(struct lowering *lowering, struct span definition);

/* The same name after `count` stars. */
const char *dereferenced(struct lowering *lowering, const char *name, unsigned count);

#endif
