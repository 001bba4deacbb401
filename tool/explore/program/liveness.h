/* Which of a suspended thread's registers and locals can still make a difference.
 *
 * A value is dead if it will be overwritten before it is read, or if all that it can decide is how
 * long a thread sleeps, how rand is seeded, or what is printed. Whatever is not known to be dead is
 * live: on other processors than x86-64, everything. */
#ifndef MONC_EXPLORE_PROGRAM_LIVENESS_H
#define MONC_EXPLORE_PROGRAM_LIVENESS_H

#include "program/machine.h"

/* From now on, what is printed makes a difference. To be called before the first run. */
void liveness_count_output(void);

/* Zeroes what is dead in `copy`, which holds the stack from the call's stack pointer up to `top`,
 * and in `preserved`, which holds its registers. */
void liveness_clear_dead(const struct call *call, const char *top, char *copy,
                         uintptr_t *preserved);

/* Whether the value that this call returns is live. */
bool liveness_uses_result(const struct call *call, const char *top);

#endif
