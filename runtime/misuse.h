/* Last words: messages that end the program. */
#ifndef MONC_MISUSE_H
#define MONC_MISUSE_H

#include <monc/base.h>
#include <string.h>

#pragma GCC visibility push(hidden)

/* Misuses that both lowerings find. */
#define BLOCKS_IN_SET_UP "blocks while the monitor is being set up"
#define DESTROYED_TOO_EARLY "destroyed while a thread is still waiting in it"
#define BETWEEN_PROCESSES "is in memory shared between processes, where no monc object works"
#define NOBODY_WAITS "min_rank() of a condition on which nobody waits"

/* "FILE:LINE". The site itself reads as its name. */
static inline const char *site_place(monc_site site) {
    return site + strlen(site) + 1;
}

/* Lets only one thread go on to print, and writes out what the program has printed so far. */
void monc_begin_last_words(void);
void monc_say(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* Declares a variable for a block that may not be unwound. The block sets it to null at its end. */
#define NO_UNWINDING(name, site) monc_site name MONC_AT_EXIT(forbid_unwinding) = (site)

static inline void forbid_unwinding(const monc_site *site) {
    if (*site)
        monc_misuse(*site, "an exception or pthread_exit came out of an invariant, or of code that "
                           "ran for another thread");
}

_Noreturn void monc_misuse_by_reentry(monc_site site, monc_site first_site);

#pragma GCC visibility pop

#endif
