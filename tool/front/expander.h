/* Expands the user's macros, so that later stages see what the C compiler would.
 *
 * System macros are left as they are: libclang has its own definitions, and the output must keep
 * their names. They are expanded only as operands of # and ##, which look at the spelling. */
#ifndef MONC_FRONT_EXPANDER_H
#define MONC_FRONT_EXPANDER_H

#include "front/reader.h"

/* Fills unit->tokens. */
void expand_unit(struct reader *reader);

#endif
