/* The macros in force, as the C compiler defines them. */
#ifndef MONC_FRONT_MACROS_H
#define MONC_FRONT_MACROS_H

#include "front/lexer.h"

struct macros {
    struct spellings *spellings;
    struct table current;
    struct table *ever;
    LIST(struct pushed_macro *) pushed;
};

/* Applies a #define or #undef line of the preprocessor's listing. */
void macros_take_line(struct macros *macros, const char *line, bool is_system);

/* Applies a directive of the user's, if it is about macros. */
void macros_take_directive(struct macros *macros, struct directive *directive);

/* Null if `name` is not a macro now. */
struct macro *macros_find(struct macros *macros, const char *name);

#endif
