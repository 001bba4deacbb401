/* When a thread spins or yields instead of sleeping, and when it lets others go first. Nothing
 * here bears on correctness. The constants come from test/bench/runtime. */
#ifndef MONC_PATIENCE_H
#define MONC_PATIENCE_H

#include "platform/platform.h"

#include <monc/layout.h>

#pragma GCC visibility push(hidden)

/* Stays awake for a short while. Returns the posted events, or 0 if it is better to sleep. */
unsigned monc_linger(monc_sleeper *sleeper, monc_time deadline);

/* The same in a crowd under mesa, where threads that all yield would only yield to one another. */
unsigned monc_linger_briefly(monc_sleeper *sleeper, monc_time deadline);

/* Tries for a short while to take a lock that has just been found taken. */
bool monc_spin_for_lock(monc_lock *lock);

/* Waits about as long as another processor's store takes to be seen. */
void monc_let_stores_settle(void);

typedef enum { NO_HANDOVER, SERVED_OTHERS, WAS_HANDED_MONITOR, WAS_FINISHED } monc_handover;

/* The history that monc_give_way goes by. `site` is where the thread entered. */
void monc_note_handover(monc_handover kind, monc_site site);
void monc_note_waiting(monc_site site, bool is_in_crowd);

/* Called before entering, if a note has asked for that by clearing monc_held.limit. */
void monc_give_way(monc_site site);

#pragma GCC visibility pop

#endif
