/* Strong semaphores: V hands its unit to the thread that has waited longest.
 *
 *     semaphore slots = 8;            P(slots); ... V(slots);
 *     binary_semaphore mutex = 1;     if (try_P(mutex)) ...   if (P_for(mutex, 2.5)) ...
 *
 * Zeroed memory is 0, and `s = n` sets a semaphore that nobody is using. A negative value is a
 * misuse, and so is a binary semaphore set above 1. V leaves a binary semaphore at 1 unchanged.
 * The memory may be freed as soon as the last P has returned. */
#ifndef MONC_SEMAPHORE_H
#define MONC_SEMAPHORE_H

#include "base.h"

#include "hide_macros.h"

/* Scalars, so that C itself initialises and assigns them. Waiters are kept elsewhere. */
typedef int semaphore;
typedef short binary_semaphore;

/* Takes a unit, waiting until there is one. */
#define P(s) monc_semaphore_P(MONC_SEMAPHORE(s), MONC_AT(#s))

/* Gives a unit. */
#define V(s) monc_semaphore_V(MONC_SEMAPHORE(s), MONC_AT(#s))

/* Takes a unit if there is one now, and says whether it did. */
#define try_P(s) monc_semaphore_try_P(MONC_SEMAPHORE(s), MONC_AT(#s))

/* Waits at most `ms` milliseconds for a unit, and says whether it took one. */
#define P_for(s, ms) monc_semaphore_P_for(MONC_SEMAPHORE(s), ms, MONC_AT(#s))

/* Two arguments: the address, and whether it is a binary semaphore. Other types do not compile. */
#define MONC_SEMAPHORE(s) &(s), __extension__ _Generic(&(s), semaphore *: 0, binary_semaphore *: 1)

void monc_semaphore_P(void *address, monc_bool is_binary, monc_site site);
void monc_semaphore_V(void *address, monc_bool is_binary, monc_site site);
monc_bool monc_semaphore_try_P(void *address, monc_bool is_binary, monc_site site);
monc_bool monc_semaphore_P_for(void *address, monc_bool is_binary, double ms, monc_site site);

#include "restore_macros.h"

#endif
