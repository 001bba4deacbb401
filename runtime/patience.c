#include "patience.h"

#include "park.h"

#include <monc/runtime.h>

enum {
    WAITER_SPINS = 100,
    WAITER_YIELDS = 8,
    /* An entrant looks seldom, which leaves the holder's cache lines in peace. */
    FIRST_DELAY = 16,
    LAST_DELAY = 128,
    ENTRANT_YIELDS = 4,
    SETTLING_SPINS = 8,
    /* A handover counts as recent for this many entries. */
    RECENT = 32,
    CONVOY_YIELDS = 8,
    /* How many handovers a convoy is remembered for. */
    CONVOY_MEMORY = 64
};

/* A way of staying awake. After a few failures in a row it is tried only now and then. */
typedef struct {
    unsigned failures;
} tactic;

static _Thread_local struct {
    int processors;
    tactic waiter_spin, waiter_yield, entrant_spin;

    monc_time debt, paid_until;
    unsigned paid_entries;

    monc_handover handover;
    monc_site handover_site;
    unsigned handover_entries;
    int convoy;
    bool was_in_crowd;
} habits;

static bool is_worth_trying(tactic *way) {
    enum { TOLERATED = 4, RETRY_PERIOD = 8 };
    unsigned failures = way->failures++;
    return failures < TOLERATED || failures % RETRY_PERIOD == 0;
}

static bool may_spin(tactic *way) {
    if (!habits.processors) habits.processors = monc_os_processors();
    return habits.processors > 1 && is_worth_trying(way);
}

/* ---- Yielding ----
 *
 * A yield costs far less than sleeping and being woken, unless it hands a whole time slice to a
 * thread that only computes. Such a loss becomes a debt, which work in monitors and the passing of
 * time pay off. A thread that is deep in debt does not yield. */

static const monc_time LONG_YIELD = 1200 * MICROSECOND;
static const monc_time LARGEST_LOSS = 4 * MILLISECOND;
static const monc_time LARGEST_DEBT = 10 * MILLISECOND;
static const monc_time PAY_PER_ENTRY = MICROSECOND;

static void pay_debt(monc_time now) {
    monc_time paid = (monc_held.entries - habits.paid_entries) * PAY_PER_ENTRY;
    paid += (now - habits.paid_until) / 128;
    habits.debt = paid < habits.debt ? habits.debt - paid : 0;
    habits.paid_entries = monc_held.entries;
    habits.paid_until = now;
}

/* Returns false if it has not yielded, or for so long that it should not again. */
static bool yield_before(monc_time deadline) {
    monc_time before = monc_os_now();
    pay_debt(before);
    if (habits.debt > LARGEST_DEBT || before >= deadline) return false;
    monc_os_yield();
    monc_time took = monc_os_now() - before;
    if (took < LONG_YIELD) return true;
    habits.debt += took < LARGEST_LOSS ? took : LARGEST_LOSS;
    return false;
}

/* ---- Waiters ---- */

static unsigned spin_for_events(monc_sleeper *sleeper) {
    for (int spin = 0; spin < WAITER_SPINS && !posted_events(sleeper); spin++) monc_os_relax();
    unsigned events = posted_events(sleeper);
    if (events) habits.waiter_spin.failures = 0;
    return events;
}

static unsigned yield_for_events(monc_sleeper *sleeper, monc_time deadline, int turns) {
    for (int turn = 0; turn < turns && !posted_events(sleeper); turn++)
        if (!yield_before(deadline)) break;
    unsigned events = posted_events(sleeper);
    if (events) habits.waiter_yield.failures = 0;
    return events;
}

static unsigned linger(monc_sleeper *sleeper, monc_time deadline, int yields) {
    unsigned events = may_spin(&habits.waiter_spin) ? spin_for_events(sleeper) : 0;
    if (events || !is_worth_trying(&habits.waiter_yield)) return events;
    return yield_for_events(sleeper, deadline, yields);
}

unsigned monc_linger(monc_sleeper *sleeper, monc_time deadline) {
    return linger(sleeper, deadline, WAITER_YIELDS);
}

unsigned monc_linger_briefly(monc_sleeper *sleeper, monc_time deadline) {
    return linger(sleeper, deadline, 1);
}

/* ---- Entrants ---- */

static unsigned entries_since_handover(void) {
    return monc_held.entries - habits.handover_entries;
}

static bool take_if_free(monc_lock *lock) {
    return !__atomic_load_n(&lock->word, __ATOMIC_RELAXED) && monc_try_lock(lock);
}

static bool spin_with_back_off(monc_lock *lock) {
    for (int delay = FIRST_DELAY; delay <= LAST_DELAY; delay *= 2) {
        for (int spin = 0; spin < delay; spin++) monc_os_relax();
        if (take_if_free(lock)) {
            habits.entrant_spin.failures = 0;
            return true;
        }
    }
    return false;
}

/* Where monitors pass from hand to hand, the holder is often a thread that needs a processor. */
bool monc_spin_for_lock(monc_lock *lock) {
    if (may_spin(&habits.entrant_spin) && spin_with_back_off(lock)) return true;
    if (habits.handover == NO_HANDOVER || entries_since_handover() > RECENT) return false;
    for (int turn = 0; turn < ENTRANT_YIELDS && yield_before(NEVER); turn++)
        if (take_if_free(lock)) return true;
    return false;
}

void monc_let_stores_settle(void) {
    for (int spin = 0; spin < SETTLING_SPINS && habits.processors > 1; spin++) monc_os_relax();
}

/* ---- Convoys ----
 *
 * Strict hand-off can settle into a state where every call waits, and so costs a thread switch.
 * It ends when threads lose their processors while they are outside and in no queue. Two patterns
 * tell a thread to yield before its next entry:
 *
 * - It was handed the monitor and comes back to the same entry: a consumer that has got the only
 *   item would wait again at once, and the buffer would never fill.
 * - It served others and comes to another entry, where it has lately had to wait in this same
 *   situation: what it gave back has gone to threads that are not running. */

static const monc_time NAP = 50 * MICROSECOND;

void monc_note_handover(monc_handover kind, monc_site site) {
    habits.handover = kind;
    habits.handover_site = site;
    habits.handover_entries = monc_held.entries;
    if (kind == WAS_HANDED_MONITOR || (kind == SERVED_OTHERS && habits.convoy > 0))
        monc_held.limit = NULL;
}

static bool follows_service_elsewhere(monc_site site) {
    return habits.handover == SERVED_OTHERS && entries_since_handover() == 1 &&
           site != habits.handover_site;
}

void monc_note_waiting(monc_site site, bool is_in_crowd) {
    habits.was_in_crowd = is_in_crowd;
    if (follows_service_elsewhere(site)) habits.convoy = CONVOY_MEMORY;
}

/* On a busy machine a short sleep stands in for yielding. Without a crowd, the one other thread
 * may be waiting for this one, and the sleep would be lost time. */
static void step_aside(int yields) {
    const unsigned never_woken = 0;
    pay_debt(monc_os_now());
    if (habits.debt > LARGEST_DEBT && habits.was_in_crowd) monc_os_sleep(&never_woken, 0, NAP);
    while (yields-- > 0 && yield_before(NEVER)) continue;
}

void monc_give_way(monc_site site) {
    if (habits.handover == WAS_HANDED_MONITOR && site == habits.handover_site) step_aside(1);
    if (habits.handover != SERVED_OTHERS || habits.convoy == 0) return;
    habits.convoy--;
    if (follows_service_elsewhere(site)) step_aside(CONVOY_YIELDS);
}
