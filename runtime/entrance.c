/* An entrant spins briefly, joins the lock's line, arms it and sleeps. A release that finds the
 * line armed disarms it and calls the first entrant, which competes with newcomers, so the monitor
 * does not stand idle while a thread wakes up. That entrant arms the line again, win or lose. Once
 * it has lost for too long, the next release reserves the lock for those in the line.
 *
 * Nothing is ever handed to one entrant, which might be in a signal handler or short of a
 * processor. Instead, every sleep in the line begins with a nap, after which the entrant looks at
 * the lock by itself. Then it dozes, and a release that calls someone ahead of it alerts it to
 * take another nap.
 *
 * The nap also lets a release be a plain store. Such a release can overlap with the arming so that
 * neither sees the other, and all who were called or alerted may be stalled. So even a dozing
 * entrant looks again and again, at intervals that grow fourfold.
 *
 * A thread that is not inside holds its signals back while it has the line's latch, so that no
 * handler can stop it there. That takes two system calls, so a release that knows of the entrants
 * makes its call just before it frees the lock. */
#include "entrance.h"

#include "misuse.h"
#include "park.h"
#include "patience.h"
#include "process.h"
#include "ring.h"

/* monc_lock.word. It stays LOCKED while a monitor passes from hand to hand. */
enum { UNLOCKED = 0, LOCKED = MONC_LOCKED, RESERVED = 2 };

enum {
    SEVERAL_LOCKS = 1, /* in monc_bucket.wanted */
    NAP_GROWTH = 4,
    LONGEST_FIRST_NAPS = 16,
    /* Behind the one that is called, the first few are alerted, and real-time threads further back.
     */
    DEPUTIES = 3,
    ALERT_REACH = 64,
    MOST_WAKES = 16,
    MOST_PASSES = 100,
    SEARCH_REACH = 64
};

static const monc_time STARVATION = 500 * MICROSECOND;
static const monc_time FIRST_NAP = 4 * MILLISECOND;
static const monc_time LONGEST_NAP = 3600 * SECOND;

/* For this long, an entrant that has been called is trusted to be on its way. */
static const monc_time TIME_TO_ANSWER = 500 * MICROSECOND;

/* ---- The line; with the bucket's latch ---- */

static monc_entrant *entrant_at(const monc_link *link) {
    return CONTAINER(monc_entrant, place.link, link);
}

static void publish_wanted(monc_bucket *bucket) {
    uintptr_t wanted = 0;
    for (const monc_line *line = bucket->lines; line; line = line->next)
        if (line->is_armed) wanted = wanted ? SEVERAL_LOCKS : (uintptr_t)line->address;
    __atomic_store_n(&bucket->wanted, wanted, __ATOMIC_SEQ_CST);
}

/* Returns true if that has changed anything. */
static bool arm(monc_bucket *bucket, monc_line *line) {
    if (line->is_armed || !line->waiting) return false;
    if (line->called && monc_os_now() - line->called_at < TIME_TO_ANSWER) return false;
    line->is_armed = true;
    __atomic_fetch_or(&((monc_lock *)line->address)->attention, AWAITED, __ATOMIC_RELAXED);
    publish_wanted(bucket);
    return true;
}

static monc_line *add_to_line(monc_bucket *bucket, const monc_lock *lock, monc_entrant *entrant) {
    entrant->is_called = false;
    return monc_join_line(bucket, lock, &entrant->place);
}

static void take_out(monc_line *line, monc_entrant *entrant) {
    ring_remove(entrant->is_called ? &line->called : &line->waiting, &entrant->place.link);
    if (entrant->is_called) line->called_at = 0;
    entrant->is_called = false;
}

/* ---- An entrant's own thread ---- */

/* Returns how many it has to wait for: 0 if it has armed the line, and so may have been missed. */
static unsigned arrive(const monc_lock *lock, monc_entrant *entrant, bool *has_armed) {
    monc_os_hold_signals();
    monc_bucket *bucket = lock_bucket(lock);
    monc_line *line = add_to_line(bucket, lock, entrant);
    *has_armed = arm(bucket, line);
    unsigned ahead = *has_armed ? 0 : line->length - 1;
    unlock_bucket(bucket);
    monc_os_allow_signals();
    return ahead;
}

/* An entrant that was called in vain goes back to the front. */
static bool stay_in_line(const monc_lock *lock, monc_entrant *entrant, bool was_called) {
    monc_os_hold_signals();
    monc_bucket *bucket = lock_bucket(lock);
    monc_line *line = monc_find_line(bucket, lock);
    if (was_called) {
        take_out(line, entrant);
        ring_prepend(&line->waiting, &entrant->place.link);
    }
    bool has_armed = arm(bucket, line);
    unlock_bucket(bucket);
    monc_os_allow_signals();
    return has_armed;
}

static void depart(const monc_lock *lock, monc_entrant *entrant) {
    monc_bucket *bucket = lock_bucket(lock);
    monc_line *line = monc_find_line(bucket, lock);
    take_out(line, entrant);
    bool is_disarmed = line->is_armed && !line->waiting;
    if (is_disarmed) line->is_armed = false;
    line = monc_vacate(bucket, line, &entrant->place);
    if (is_disarmed) publish_wanted(bucket);
    if (line) arm(bucket, line);
    unlock_bucket(bucket);
}

static bool take_lock(monc_lock *lock, bool has_waited) {
    unsigned word = __atomic_load_n(&lock->word, __ATOMIC_SEQ_CST);
    bool is_available = word == UNLOCKED || (word == RESERVED && has_waited);
    return is_available && __atomic_compare_exchange_n(&lock->word, &word, LOCKED, false,
                                                       __ATOMIC_ACQUIRE, __ATOMIC_RELAXED);
}

/* Returns the events from before. */
static unsigned begin_dozing(monc_entrant *entrant) {
    __atomic_store_n(&entrant->is_real_time, monc_os_is_real_time(), __ATOMIC_RELAXED);
    return add_event(entrant->sleeper, DOZING);
}

/* One thread's time in a line. */
typedef struct {
    monc_lock *lock;
    monc_entrant *entrant;
    monc_time nap;          /* how long to sleep next, or NEVER */
    monc_time first_called; /* or 0 */
    bool has_armed;         /* a release may have overlapped with that */
    bool has_waited;        /* it may take a lock that is RESERVED */
    bool has_complained;    /* it has set STARVED */
} queueing;

static void complain(queueing *self) {
    __atomic_fetch_or(&self->lock->attention, STARVED, __ATOMIC_RELAXED);
    self->has_complained = true;
}

/* These two return true if they have taken the lock. */
static bool answer_call(queueing *self) {
    self->has_waited = true;
    /* Waking up may have pushed the caller off its processor. To snatch the lock from it as well
     * would keep a convoy going. */
    bool is_reserved = __atomic_load_n(&self->lock->word, __ATOMIC_RELAXED) == RESERVED;
    if ((!is_reserved && monc_spin_for_lock(self->lock)) || take_lock(self->lock, true))
        return true;
    monc_time now = monc_os_now();
    if (!self->first_called) self->first_called = now;
    if (now - self->first_called > STARVATION) complain(self);
    self->has_armed = stay_in_line(self->lock, self->entrant, true);
    return false;
}

static bool end_nap(queueing *self) {
    self->has_waited = true;
    begin_dozing(self->entrant);
    if (take_lock(self->lock, true)) return true;
    if (self->entrant->sleeper->reason == TO_ENTER) monc_forbid_reentry(self->entrant->sleeper);
    complain(self);
    if (stay_in_line(self->lock, self->entrant, false)) {
        self->has_armed = true;
        self->nap = FIRST_NAP;
        return false;
    }
    /* A thread that naps would never count as deadlocked. */
    monc_time longest = monc_deadlock_is_watched() ? DEADLOCK_PERIOD / NAP_GROWTH : LONGEST_NAP;
    self->nap = self->nap < longest ? self->nap * NAP_GROWTH : NEVER;
    return false;
}

/* Returns the posted events, or 0 when the nap is over. */
static unsigned rest(const queueing *self, bool was_called) {
    monc_sleeper *sleeper = self->entrant->sleeper;
    if (self->nap == NEVER) return monc_sleep(sleeper, NEVER);
    monc_time end = monc_os_now() + self->nap;
    /* The lock is about to be reserved, and will be idle until this thread takes it. */
    unsigned events = was_called && self->has_complained ? monc_linger(sleeper, end) : 0;
    return events ? events : monc_nap(sleeper, end);
}

static bool wait_in_line(queueing *self, unsigned events) {
    while (!(events & GRANTED)) {
        if (events) {
            self->nap = FIRST_NAP;
            clear_events(self->entrant->sleeper, events | DOZING);
        }
        if (events & CALLED && answer_call(self)) return true;
        if (self->has_armed) monc_let_stores_settle();
        if (take_lock(self->lock, self->has_waited)) return true;
        events = rest(self, events & CALLED);
        if (!events && end_nap(self)) return true;
    }
    return false;
}

static bool pass_line(queueing self, unsigned events) {
    bool has_lock = wait_in_line(&self, events);
    if (self.has_complained && is_starved(self.lock))
        __atomic_fetch_and(&self.lock->attention, ~(unsigned)STARVED, __ATOMIC_RELAXED);
    depart(self.lock, self.entrant);
    return has_lock;
}

bool monc_entrance_pass_queued(monc_lock *lock, monc_entrant *entrant, unsigned events) {
    return pass_line((queueing){lock, entrant, .nap = FIRST_NAP}, events);
}

bool monc_entrance_pass(monc_lock *lock, monc_entrant *entrant) {
    if (*monc_is_alone) monc_forbid_sharing(lock, entrant->sleeper->site);
    if (monc_spin_for_lock(lock)) return true;
    clear_events(entrant->sleeper, DOZING);
    queueing self = {.lock = lock, .entrant = entrant};
    /* In a line that moves, the first nap should outlast the wait. */
    unsigned ahead = arrive(lock, entrant, &self.has_armed);
    self.nap = FIRST_NAP * (ahead < 2 * LONGEST_FIRST_NAPS ? 1 + ahead / 2 : LONGEST_FIRST_NAPS);
    return pass_line(self, 0);
}

unsigned monc_entrance_park(monc_entrant *entrant, monc_time deadline, bool is_in_crowd) {
    monc_sleeper *sleeper = entrant->sleeper;
    if (__atomic_load_n(&sleeper->events, __ATOMIC_RELAXED) & DOZING)
        return monc_park(sleeper, deadline);
    unsigned events = (is_in_crowd ? monc_linger_briefly : monc_linger)(sleeper, deadline);
    if (events) return events;
    monc_time end = monc_os_now() + FIRST_NAP;
    if ((events = monc_nap(sleeper, end < deadline ? end : deadline))) return events;
    return begin_dozing(entrant) & IN_LINE ? ALERTED : monc_sleep(sleeper, deadline);
}

/* ---- The thread that is inside, or has just left ---- */

unsigned monc_entrance_add(monc_lock *lock, monc_entrant *entrant,
                           const monc_condition *woken_from) {
    entrant->woken_from = woken_from;
    add_event(entrant->sleeper, IN_LINE);
    monc_bucket *bucket = lock_bucket(lock);
    monc_line *line = add_to_line(bucket, lock, entrant);
    arm(bucket, line);
    unsigned length = line->length;
    unlock_bucket(bucket);
    return length;
}

bool monc_entrance_is_empty(const monc_lock *lock) {
    monc_bucket *bucket = lock_bucket(lock);
    bool is_empty = !monc_find_line(bucket, lock);
    unlock_bucket(bucket);
    return is_empty;
}

/* Events are posted with the latch held, while the entrants cannot have gone. The system calls
 * that wake them come after, and need only the addresses. */
typedef struct {
    const unsigned *called, *alerted[MOST_WAKES];
    int alerts;
} wake_list;

static void begin_wakes(wake_list *wakes) {
    wakes->called = NULL;
    wakes->alerts = 0;
}

static void alert_deputies(const monc_line *line, wake_list *wakes) {
    const monc_link *link = line->waiting;
    for (int i = 0; link && i < ALERT_REACH && wakes->alerts < MOST_WAKES;
         i++, link = ring_next(line->waiting, link)) {
        const monc_entrant *entrant = entrant_at(link);
        monc_sleeper *sleeper = entrant->sleeper;
        bool is_dozing = __atomic_load_n(&sleeper->events, __ATOMIC_SEQ_CST) & DOZING;
        /* Those further back have mostly come later, and are still napping. */
        if (!is_dozing && i >= DEPUTIES) break;
        bool is_deputy = i < DEPUTIES || __atomic_load_n(&entrant->is_real_time, __ATOMIC_RELAXED);
        if (is_dozing && is_deputy && (add_event(sleeper, ALERTED) & (ASLEEP | ALERTED)) == ASLEEP)
            wakes->alerted[wakes->alerts++] = &sleeper->events;
    }
}

/* Those who were woken from the condition that the caller now waits on would most likely wait
 * again too, and those who sleep are slow to come. So others may pass them, but not for ever. */
static monc_entrant *choose_entrant(const monc_line *line, const monc_condition *awaited) {
    monc_entrant *first = entrant_at(line->waiting), *likely = NULL;
    if (!first->woken_from || first->times_passed >= MOST_PASSES) return first;
    first->times_passed++;
    const monc_link *link = line->waiting;
    for (int i = 0; link && i < SEARCH_REACH; i++, link = ring_next(line->waiting, link)) {
        monc_entrant *each = entrant_at(link);
        if (awaited && each->woken_from == awaited) continue;
        if (!(__atomic_load_n(&each->sleeper->events, __ATOMIC_RELAXED) & ASLEEP)) return each;
        if (!likely) likely = each;
    }
    return likely ? likely : first;
}

static void call_next(monc_bucket *bucket, monc_line *line, const monc_condition *awaited,
                      wake_list *wakes) {
    monc_entrant *first = choose_entrant(line, awaited);
    ring_remove(&line->waiting, &first->place.link);
    ring_append(&line->called, &first->place.link);
    first->is_called = true;
    line->called_at = monc_os_now();
    line->is_armed = false;
    publish_wanted(bucket);
    if (add_event(first->sleeper, CALLED) & ASLEEP) wakes->called = &first->sleeper->events;
    alert_deputies(line, wakes);
}

static void call_one(const monc_lock *lock, const monc_condition *awaited, bool even_if_disarmed,
                     wake_list *wakes) {
    monc_bucket *bucket = lock_bucket(lock);
    monc_line *line = monc_find_line(bucket, lock);
    if (line && line->waiting && (line->is_armed || even_if_disarmed))
        call_next(bucket, line, awaited, wakes);
    unlock_bucket(bucket);
}

/* Empties the list. Returns false if the entrant that was called claimed to be asleep and was not:
 * it may be in a signal handler. */
static bool send_wakes(wake_list *wakes) {
    bool is_coming = !wakes->called || monc_os_wake(wakes->called);
    for (int i = 0; i < wakes->alerts; i++) monc_os_wake(wakes->alerted[i]);
    begin_wakes(wakes);
    return is_coming;
}

static void call_from_outside(const monc_lock *lock, bool even_if_disarmed) {
    wake_list wakes;
    begin_wakes(&wakes);
    do {
        monc_os_hold_signals();
        call_one(lock, NULL, even_if_disarmed, &wakes);
        monc_os_allow_signals();
        even_if_disarmed = true;
    } while (!send_wakes(&wakes));
}

static bool may_be_armed(const monc_lock *lock) {
    uintptr_t wanted = __atomic_load_n(&monc_bucket_of(lock)->wanted, __ATOMIC_SEQ_CST);
    return wanted == (uintptr_t)lock || wanted == SEVERAL_LOCKS;
}

void monc_call_entrant(const monc_lock *lock) {
    if (may_be_armed(lock)) call_from_outside(lock, false);
}

void monc_entrance_open(monc_lock *lock, const monc_condition *awaited) {
    wake_list wakes;
    begin_wakes(&wakes);
    unsigned requests = __atomic_load_n(&lock->attention, __ATOMIC_RELAXED) & (STARVED | AWAITED);
    if (requests) __atomic_fetch_and(&lock->attention, ~requests, __ATOMIC_RELAXED);
    if (requests & AWAITED) call_one(lock, awaited, false, &wakes);
    __atomic_store_n(&lock->word, requests & STARVED ? RESERVED : UNLOCKED, __ATOMIC_SEQ_CST);
    /* Asked before the wake: once that entrant has run, the line is armed for its own release. */
    bool has_armed_since = may_be_armed(lock);
    bool is_coming = send_wakes(&wakes);
    if (has_armed_since || !is_coming) call_from_outside(lock, !is_coming);
}
