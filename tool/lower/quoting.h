/* assert and the semaphore macros quote their argument in messages. Where lowering changes the
 * argument, they are given the user's own words to quote. */
#ifndef MONC_LOWER_QUOTING_H
#define MONC_LOWER_QUOTING_H

#include "lower/lowering.h"

/* Writes the use of such a macro that starts `rest`. False, having written nothing, if there is
 * none or it can stay as it is. */
bool render_quoting_macro(struct lowering *lowering, struct span rest);

#endif
