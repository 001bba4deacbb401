/* The macros in force, as the C compiler defines them. */
#ifndef MONC_FRONT_MACROS_H
#define MONC_FRONT_MACROS_H

#include "front/listing.h"

struct macro_event {
    size_t time;
    const char *name;
    struct macro *macro; /* null: the name stops being one */
};

struct macros {
    struct spellings *spellings;
    struct table current;
    struct table *ever;
    LIST(struct pushed_macro *) pushed;
    unsigned counter; /* the next value of __COUNTER__ */

    size_t now; /* how many tokens have been read */
    LIST(struct macro_event) history;
    size_t replayed;
};

void macros_take_listed(struct macros *macros, const struct listed_macro *listed);

/* Applies a directive of the user's, if it is about macros. */
void macros_take_directive(struct macros *macros, struct directive *directive);

/* Applies _Pragma(LITERAL). Gives the #pragma that it stands for, if that may be about macros. */
struct directive *macros_take_pragma_operator(struct macros *macros, const struct token *literal);

/* Null if `name` is not a macro now. */
struct macro *macros_find(struct macros *macros, const char *name);

/* Go through the same changes again, for a second pass over the tokens. */
void macros_rewind(struct macros *macros);
void macros_replay_to(struct macros *macros, size_t time);

#endif
