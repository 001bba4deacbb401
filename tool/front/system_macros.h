/* Which system macros monc expands, and which stay closed.
 *
 * A closed macro is left to libclang, which has its own definitions for what is built on gcc's
 * built-ins, and later stages take it for one value or one call. So a macro stays closed only if
 * it is no more than that. One that holds a statement or a lone bracket, or a name that could be
 * the user's, is expanded as if the user had defined it. */
#ifndef MONC_FRONT_SYSTEM_MACROS_H
#define MONC_FRONT_SYSTEM_MACROS_H

#include "front/macros.h"

/* Macros that the compiler computes, and does not list. */
enum built_in {
    BUILT_IN_NONE,
    BUILT_IN_COUNTER,
    BUILT_IN_LINE,
    BUILT_IN_FILE,
    BUILT_IN_NUMBER,
    BUILT_IN_STRING,
    BUILT_IN_QUERY /* __has_attribute(...) and the like */
};

enum built_in built_in_of(const struct token *word);

bool monc_expands(struct macros *macros, struct macro *macro);
bool holds_expanded_macro(struct macros *macros, struct span tokens);

/* Whether a closed macro would give something else for its call, `(` to `)`, once the user's
 * macros in that are expanded. */
bool needs_arguments_as_written(struct macros *macros, struct macro *macro, struct span written,
                                struct span expanded);

#endif
