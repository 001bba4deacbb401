/* The textbook scheme's semaphores. They are the oracle for the default lowering, so they share
 * none of its queues and are as plain as can be: one latch guards them all. */
#include "latch.h"
#include "misuse.h"
#include "park.h"
#include "ring.h"
#include "sanitizer.h"
#include "thread.h"

#include <monc/textbook.h>

typedef struct {
    monc_link link;
    monc_sem *sem; /* whose line it is in, or null */
    monc_rank rank;
    struct waiter *waiter;
} place;

typedef struct waiter {
    monc_sleeper sleeper;
    place first, second; /* the second is in a mutex's line, after a time-out */
    bool has_lined_up;
    monc_sem *served_by;
} waiter;

static monc_latch latch;

/* A guard or invariant that runs while its thread is in a line uses a waiter of its own. */
static _Thread_local waiter outermost;
static _Thread_local waiter *nested;

static waiter *own_waiter(void) {
    return nested ? nested : &outermost;
}

static void lock(void) {
    monc_latch_take(&latch);
}

static void unlock(void) {
    monc_latch_drop(&latch);
}

/* The latch guards nothing but semaphores, and a child may use only those that were idle. */
static void free_latch(void) {
    latch = 0;
}

__attribute__((constructor(101))) static void guard_lines_from_fork(void) {
    pthread_atfork(NULL, NULL, free_latch);
}

/* ---- With the latch held ---- */

static place *place_at(monc_link *link) {
    return CONTAINER(place, link, link);
}

static void vacate(place *taken) {
    if (taken->sem) ring_remove(&taken->sem->monc_line, &taken->link);
    taken->sem = NULL;
}

static void serve(waiter *served, monc_sem *sem) {
    vacate(&served->first);
    vacate(&served->second);
    served->served_by = sem;
}

static void step_in(place *own, monc_sem *sem, monc_rank rank) {
    *own = (place){.sem = sem, .rank = rank, .waiter = own_waiter()};
    monc_link *line = sem->monc_line;
    if (!line || rank < place_at(line)->rank) {
        ring_prepend(&sem->monc_line, &own->link);
        return;
    }
    monc_link *before = line->previous;
    while (place_at(before)->rank > rank) before = before->previous;
    ring_insert_before(before->next, &own->link);
}

static void take_unit_or_place(place *own, monc_sem *sem, int start_value) {
    if (start_value + sem->monc_change > 0) {
        sem->monc_change--;
        serve(own_waiter(), sem);
        add_event(&own_waiter()->sleeper, GRANTED);
    } else {
        step_in(own, sem, 0);
    }
}

/* ---- P and V ---- */

static void begin_P(monc_sem *sem, int start_value) {
    if (own_waiter()->has_lined_up) return;
    lock();
    take_unit_or_place(&own_waiter()->first, sem, start_value);
    unlock();
}

static const void *end_P(void) {
    if (!posted_events(&own_waiter()->sleeper)) monc_park(&own_waiter()->sleeper, NEVER);
    __atomic_store_n(&own_waiter()->sleeper.events, 0, __ATOMIC_RELAXED);
    monc_sem *served_by = own_waiter()->served_by;
    own_waiter()->served_by = NULL;
    own_waiter()->has_lined_up = false;
    sanitizer_acquire(served_by);
    return served_by;
}

const void *monc_sem_P(monc_sem *sem, int start_value) {
    begin_P(sem, start_value);
    return end_P();
}

const void *monc_P_or_enter(monc_sem *sem, monc_deadline deadline, monc_mutex *mutex) {
    begin_P(sem, 0);
    if (!monc_park(&own_waiter()->sleeper, deadline)) {
        lock();
        if (!own_waiter()->served_by)
            take_unit_or_place(&own_waiter()->second, &mutex->monc_as_sem, 1);
        unlock();
    }
    return end_P();
}

void monc_sem_V(monc_sem *sem) {
    sanitizer_release(sem);
    lock();
    waiter *first = sem->monc_line ? place_at(sem->monc_line)->waiter : NULL;
    if (first)
        serve(first, sem);
    else
        sem->monc_change++;
    unlock();
    if (first) post(&first->sleeper, GRANTED);
}

/* ---- Lines ---- */

void monc_line_up(monc_sem *sem, monc_rank rank) {
    lock();
    step_in(&own_waiter()->first, sem, rank);
    unlock();
    own_waiter()->has_lined_up = true;
}

void monc_line_up_in_front(monc_sem *sem) {
    lock();
    own_waiter()->first = (place){.sem = sem, .waiter = own_waiter()};
    ring_prepend(&sem->monc_line, &own_waiter()->first.link);
    unlock();
    own_waiter()->has_lined_up = true;
}

monc_rank monc_first_rank(const monc_sem *sem, monc_site site) {
    if (!sem->monc_line) monc_misuse(site, NOBODY_WAITS);
    return place_at(sem->monc_line)->rank;
}

static monc_link *take_places(monc_sem *from, int how_many, monc_sem *to) {
    monc_link *taken = NULL;
    while (how_many-- > 0) {
        place *first = place_at(from->monc_line);
        vacate(first);
        first->sem = to;
        add_event(&first->waiter->sleeper, CLAIMED);
        ring_append(&taken, &first->link);
    }
    return taken;
}

void monc_move_to_front(monc_sem *from, int how_many, monc_sem *to) {
    lock();
    monc_link *line = take_places(from, how_many, to);
    ring_join(&line, to->monc_line);
    to->monc_line = line;
    unlock();
}

void monc_move_to_back(monc_sem *from, int how_many, monc_sem *to) {
    lock();
    ring_join(&to->monc_line, take_places(from, how_many, to));
    unlock();
}

monc_deadline monc_deadline_in(double ms, monc_site site) {
    return monc_deadline_after(ms, site);
}

monc_bool monc_has_passed(monc_deadline deadline) {
    return monc_os_now() >= deadline;
}

/* ---- The program's own code, run in the middle of a wait ---- */

typedef struct {
    waiter inner, *outer;
    int cancel_state;
} aside;

static void begin_aside(aside *own) {
    *own = (aside){.outer = nested, .cancel_state = monc_os_defer_cancel()};
    nested = &own->inner;
}

static void end_aside(const aside *own) {
    nested = own->outer;
    monc_os_restore_cancel(own->cancel_state);
}

void monc_run_check(void (*check)(void *monitor), void *monitor) {
    aside own;
    begin_aside(&own);
    check(monitor);
    end_aside(&own);
}

monc_bool monc_run_guard(const monc_guard *guard, monc_vars vars) {
    aside own;
    begin_aside(&own);
    bool is_true = guard->test(vars);
    end_aside(&own);
    return is_true;
}

/* ---- Notes ---- */

static void note(int reason, const void *monitor, const monc_guard *guard, monc_site site) {
    own_waiter()->sleeper.reason = reason;
    own_waiter()->sleeper.monitor = monitor;
    own_waiter()->sleeper.guard = guard;
    own_waiter()->sleeper.site = site;
}

void monc_note_enter(void *monitor, void (*pass_on)(monc_monitor *monitor), monc_site site) {
    monc_push_hold((monc_hold){monitor, site, pass_on});
    note(TO_ENTER, monitor, NULL, site);
}

void monc_note_leave(monc_site site) {
    (void)site;
    (--monc_held.top)->pass_on = NULL;
}

void monc_note_wait(const void *monitor, monc_site site) {
    note(ON_CONDITION, monitor, NULL, site);
}

void monc_note_signal(const void *monitor, monc_site site) {
    note(AS_SIGNALLER, monitor, NULL, site);
}

void monc_note_await(const void *monitor, const monc_guard *guard, monc_site site) {
    note(ON_GUARD, monitor, guard, site);
}

void monc_forbid_blocking(monc_bool is_setting_up, monc_site site) {
    if (is_setting_up) monc_misuse(site, BLOCKS_IN_SET_UP);
}

void monc_forbid_waiters(monc_bool has_waiters, const monc_mutex *mutex, monc_site site) {
    lock();
    bool has_entrants = mutex->monc_as_sem.monc_line != NULL;
    unlock();
    if (has_waiters || has_entrants) monc_misuse(site, DESTROYED_TOO_EARLY);
}
