/* Entrants spin briefly, then queue and sleep. Only the first in the queue is ever woken, and it
 * competes with newcomers, so the monitor does not stand idle while a thread wakes up. Once it has
 * lost for too long, it asks for the monitor to be handed to it. */
#include "entrance.h"

#include "park.h"
#include "patience.h"
#include "ring.h"

#include <monc/runtime.h>

/* monc_monitor.word. All bits are clear while LOCKED is. */
enum {
    /* Set by whoever enters. It stays set while the monitor passes from hand to hand. */
    LOCKED = MONC_LOCKED,
    /* The first entrant must be CALLED at the next opening. Set by that entrant before it sleeps
     * again, or by the holder when another becomes first; cleared by the holder. */
    CALL_FIRST = 2,
    /* The first entrant must be ADMITTED at the next opening. Set by it; cleared by the holder. */
    ADMIT_FIRST = 4,
    /* The rest is a stack of arrivals, newest first. An entrant pushes itself, and the holder
     * moves them all to monc_monitor.entrants. */
    FLAGS = 7
};

static const monc_time STARVATION = 500 * MICROSECOND;

static uintptr_t load_word(const monc_monitor *monitor) {
    return __atomic_load_n(&monitor->word, __ATOMIC_RELAXED);
}

static bool replace_word(monc_monitor *monitor, uintptr_t old, uintptr_t word) {
    return __atomic_compare_exchange_n(&monitor->word, &old, word, true, __ATOMIC_ACQ_REL,
                                       __ATOMIC_RELAXED);
}

static monc_link *arrivals_in(uintptr_t word) {
    return (monc_link *)(word & ~(uintptr_t)FLAGS);
}

/* Clears all but LOCKED, and returns the flags that the holder now has to honour. */
static uintptr_t collect_arrivals(monc_monitor *monitor) {
    uintptr_t word = __atomic_exchange_n(&monitor->word, LOCKED, __ATOMIC_ACQUIRE);
    monc_link *in_order = NULL;
    for (monc_link *link = arrivals_in(word), *older; link; link = older) {
        older = link->next;
        ring_prepend(&in_order, link);
    }
    if (in_order && !monitor->entrants) word |= CALL_FIRST;
    ring_join(&monitor->entrants, in_order);
    return word & (CALL_FIRST | ADMIT_FIRST);
}

static void set_flags(monc_monitor *monitor, uintptr_t flags) {
    if (flags) __atomic_fetch_or(&monitor->word, flags, __ATOMIC_RELAXED);
}

static void leave_queue(monc_monitor *monitor, monc_call *call) {
    uintptr_t flags = collect_arrivals(monitor);
    if (monitor->entrants == &call->entrance) flags = CALL_FIRST;
    ring_remove(&monitor->entrants, &call->entrance);
    if (monitor->entrants) set_flags(monitor, flags);
}

/* Each of these two returns false if it found the monitor free and took it instead. */
static bool arrive(monc_monitor *monitor, monc_call *call) {
    for (;;) {
        uintptr_t word = load_word(monitor);
        call->entrance.next = arrivals_in(word);
        uintptr_t pushed = (uintptr_t)&call->entrance | (word & FLAGS);
        if (replace_word(monitor, word, word ? pushed : LOCKED)) return word != 0;
    }
}

static bool request(monc_monitor *monitor, uintptr_t flag) {
    for (;;) {
        uintptr_t word = load_word(monitor);
        if (replace_word(monitor, word, word ? word | flag : LOCKED)) return word != 0;
    }
}

/* The first entrant's turn. Returns its next events, or 0 if it has taken the monitor. */
static unsigned compete(monc_monitor *monitor, monc_sleeper *sleeper, monc_time first_since) {
    __atomic_fetch_and(&sleeper->events, ~(unsigned)CALLED, __ATOMIC_RELAXED);
    if (monc_spin_for_lock(monitor)) return 0;
    bool is_starved = monc_os_now() - first_since > STARVATION;
    if (!request(monitor, is_starved ? ADMIT_FIRST : CALL_FIRST)) return 0;
    return is_starved ? monc_park(sleeper, NEVER) : monc_sleep(sleeper, NEVER);
}

bool monc_entrance_pass_queued(monc_monitor *monitor, monc_call *call, unsigned events) {
    monc_time first_since = monc_os_now();
    while (events == CALLED) events = compete(monitor, &call->sleeper, first_since);
    leave_queue(monitor, call);
    return !(events & GRANTED);
}

bool monc_entrance_pass(monc_monitor *monitor, monc_call *call) {
    if (monc_spin_for_lock(monitor) || !arrive(monitor, call)) return true;
    return monc_entrance_pass_queued(monitor, call, monc_sleep(&call->sleeper, NEVER));
}

void monc_entrance_add(monc_monitor *monitor, monc_call *call) {
    if (!monitor->entrants) set_flags(monitor, CALL_FIRST);
    ring_append(&monitor->entrants, &call->entrance);
}

bool monc_entrance_is_empty(const monc_monitor *monitor) {
    return !monitor->entrants && !arrivals_in(load_word(monitor));
}

/* CALLED is posted before the release, while the entrant cannot have gone. The system call that
 * wakes it comes after, and needs only the address. */
void monc_entrance_open(monc_monitor *monitor) {
    const unsigned *to_wake = NULL;
    while (load_word(monitor) != LOCKED || !monc_try_unlock(monitor)) {
        uintptr_t flags = collect_arrivals(monitor);
        if (!flags) continue;
        monc_sleeper *first = &CONTAINER(monc_call, entrance, monitor->entrants)->sleeper;
        if (add_event(first, flags & ADMIT_FIRST ? ADMITTED : CALLED) & ASLEEP)
            to_wake = &first->events;
        if (flags & ADMIT_FIRST) break;
    }
    if (to_wake) monc_os_wake(to_wake);
}
