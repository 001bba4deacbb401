/* The lock and its line of entrants, for both lowerings. */
#ifndef MONC_ENTRANCE_H
#define MONC_ENTRANCE_H

#include "lot.h"

#pragma GCC visibility push(hidden)

/* The bits of monc_lock.attention. */
enum {
    STARVED = 1,  /* an entrant has lost for too long: set by it, cleared by whoever is inside */
    AWAITED = 2,  /* the line has been armed since the last release */
    OBSERVED = 4, /* Valgrind has to be told of every release */
    TEXTBOOK = 8  /* that lowering has used the lock */
};

/* A thread that may have to queue for a lock. The rest is filled in when it does. */
typedef struct monc_entrant {
    monc_sleeper *sleeper;
    bool is_real_time; /* known once it has dozed */
    bool is_called;    /* which ring of the line it is in */
    unsigned char times_passed;
    const monc_condition *woken_from; /* under mesa, or null */
    monc_place place;
} monc_entrant;

static inline void begin_entrant(monc_entrant *entrant, monc_sleeper *sleeper) {
    entrant->sleeper = sleeper;
    entrant->is_real_time = false;
    entrant->times_passed = 0;
    entrant->woken_from = NULL;
}

static inline bool is_starved(const monc_lock *lock) {
    return __atomic_load_n(&lock->attention, __ATOMIC_RELAXED) & STARVED;
}

/* The linker finds most such mixtures, but not those that come about through dlopen. */
static inline void forbid_other_lowering(const monc_monitor *monitor, monc_site site) {
    if (__atomic_load_n(&monitor->lock.attention, __ATOMIC_RELAXED) & TEXTBOOK)
        monc_misuse(site, "is used both by code built with --textbook and by code built without");
}

/* Both return true with the lock taken, or false if the thread was GRANTED something meanwhile as
 * a waiter. The second is for an entrant that is in the line already and has had `events`. */
bool monc_entrance_pass(monc_lock *lock, monc_entrant *entrant);
bool monc_entrance_pass_queued(monc_lock *lock, monc_entrant *entrant, unsigned events);

/* monc_park, for a waiter that a signal may put in the line. If that has happened and it is time
 * to look at the lock, the result is ALERTED. */
unsigned monc_entrance_park(monc_entrant *entrant, monc_time deadline, bool is_in_crowd);

/* The rest are called inside. */

/* Queues another thread as an entrant, without waking it. Returns the length of the line. */
unsigned monc_entrance_add(monc_lock *lock, monc_entrant *entrant,
                           const monc_condition *woken_from);

bool monc_entrance_is_empty(const monc_lock *lock);

/* Frees the lock, or reserves it for those who have waited. `awaited` is the condition on which
 * the caller is about to wait, or null. */
void monc_entrance_open(monc_lock *lock, const monc_condition *awaited);

#pragma GCC visibility pop

#endif
