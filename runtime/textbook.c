/* The textbook scheme's semaphores. They keep threads in order and decide nothing, so the scheme is
 * an oracle for the default lowering's decisions.
 *
 * The lines of conditions and of `urgent` change only inside their monitor, and need no lock. Only
 * a P that has not lined up can meet a V, so those two take the latch of the semaphore's bucket. */
#include "entrance.h"
#include "guards.h"
#include "misuse.h"
#include "park.h"
#include "process.h"
#include "queue.h"
#include "sanitizer.h"

#include <monc/textbook.h>

/* The scheme's monc_monitor. */
typedef struct {
    monc_mutex mutex;
    monc_sem urgent;
    int urgent_count;
    monc_extras extra;
} scheme_monitor;

typedef struct {
    monc_call call; /* its sleeper, and its place in a line */
    monc_entrant entrant;
    monc_sem *sem; /* whose line it is in, or has been served from */
    bool has_lined_up;
    bool has_own_list; /* the scheme that is entering does */

    monc_call awaiting; /* its place among those who wait for a guard */
    monc_sem *awaits_on;
} sem_waiter;

/* A guard or invariant that runs while its thread is in a line uses a waiter of its own. */
static _Thread_local sem_waiter outermost_waiter;
static _Thread_local sem_waiter *nested_waiter;

static sem_waiter *own_waiter(void) {
    return nested_waiter ? nested_waiter : &outermost_waiter;
}

/* ---- Lines ---- */

static monc_call **line_of(monc_sem *sem) {
    if (take_over(&sem->monc_process)) sem->monc_line = NULL;
    return &sem->monc_line;
}

monc_bool monc_has_line(const monc_sem *sem) {
    return sem->monc_line && *line_of((monc_sem *)sem);
}

static void step_in(sem_waiter *waiter, monc_sem *sem, monc_rank rank) {
    waiter->sem = sem;
    waiter->call.rank = rank;
    monc_queue_add(line_of(sem), &waiter->call);
}

static sem_waiter *take_first(monc_sem *sem) {
    monc_call *first = monc_queue_first(&sem->monc_line);
    monc_queue_remove(&sem->monc_line, first);
    return CONTAINER(sem_waiter, call, first);
}

/* Only `urgent` has a front. Its back is rank 0, and the ranks before that are handed out here. */
static monc_rank front_rank(monc_sem *sem) {
    return monc_has_line(sem) ? monc_queue_first(&sem->monc_line)->rank : 0;
}

void monc_line_up(monc_sem *sem, monc_rank rank) {
    step_in(own_waiter(), sem, rank);
    own_waiter()->has_lined_up = true;
}

void monc_line_up_in_front(monc_sem *sem) {
    monc_line_up(sem, front_rank(sem) - 1);
}

monc_rank monc_first_rank(const monc_sem *sem, monc_site site) {
    if (!monc_has_line(sem)) monc_misuse(site, NOBODY_WAITS);
    return front_rank((monc_sem *)sem);
}

static void move_first(monc_sem *from, monc_sem *to, monc_rank rank) {
    sem_waiter *first = take_first(from);
    add_event(&first->call.sleeper, CLAIMED);
    step_in(first, to, rank);
}

void monc_move_to_front(monc_sem *from, int how_many, monc_sem *to) {
    monc_rank front = front_rank(to);
    for (; how_many > 0 && monc_has_line(from); how_many--) move_first(from, to, front - how_many);
}

void monc_move_to_back(monc_sem *from, int how_many, monc_sem *to) {
    for (; how_many > 0 && monc_has_line(from); how_many--) move_first(from, to, 0);
}

/* ---- The mutex ---- */

void monc_textbook_after_fork(void *monitor) {
    scheme_monitor *m = monitor;
    if (!take_over(&m->urgent.monc_process)) return;
    m->urgent.monc_line = m->extra.guarded = NULL;
    m->extra.awaiters = NULL;
    m->urgent_count = m->extra.wait_count = 0;
}

static void forbid_two_lists(const monc_extras *extra, monc_site site) {
    if (extra->has_own_list && (extra->guarded || own_waiter()->awaits_on))
        monc_misuse(site, "its guards are used by C from two releases of monc: translate it again");
}

/* Returns false if a V on another semaphore has let the thread pass first. */
static bool take_mutex(monc_mutex *mutex) {
    sem_waiter *waiter = own_waiter();
    monc_lock *lock = &mutex->monc_as_lock;
    begin_entrant(&waiter->entrant, &waiter->call.sleeper);
    const monc_sleeper *outer = begin_waiting(&waiter->call.sleeper);
    bool has_lock = monc_try_lock(lock) || monc_entrance_pass(lock, &waiter->entrant);
    end_waiting(outer);
    if (has_lock) sanitizer_acquire(lock);
    return has_lock;
}

static void free_mutex(monc_mutex *mutex) {
    sanitizer_release(mutex);
    monc_entrance_open(&mutex->monc_as_lock, NULL);
}

static void end_P(sem_waiter *waiter) {
    __atomic_store_n(&waiter->call.sleeper.events, 0, __ATOMIC_RELAXED);
    waiter->has_lined_up = false;
}

static void enter_by_mutex(monc_mutex *mutex) {
    scheme_monitor *m = CONTAINER(scheme_monitor, mutex, mutex);
    sem_waiter *waiter = own_waiter();
    unsigned *attention = &mutex->monc_as_lock.attention;
    sanitizer_ignore(mutex, sizeof *mutex);
    if (!(__atomic_load_n(attention, __ATOMIC_RELAXED) & TEXTBOOK))
        __atomic_fetch_or(attention, TEXTBOOK, __ATOMIC_RELAXED);
    take_mutex(mutex);
    end_P(waiter);
    /* Until a thread has waited there is nothing to forget, and no process to name. */
    if (m->urgent.monc_process) monc_textbook_after_fork(m);
    if (waiter->has_own_list) m->extra.has_own_list = true;
    if (m->extra.guarded) forbid_two_lists(&m->extra, waiter->call.sleeper.site);
}

/* ---- P and V ---- */

/* Returns true if there was a unit. */
static bool take_unit_or_place(sem_waiter *waiter, monc_sem *sem) {
    if (waiter->has_lined_up) return false;
    sanitizer_ignore(sem, sizeof *sem);
    monc_bucket *bucket = lock_semaphore_bucket(sem);
    bool has_unit = sem->monc_value > 0;
    waiter->sem = sem;
    if (has_unit)
        sem->monc_value--;
    else
        step_in(waiter, sem, 0);
    unlock_bucket(bucket);
    return has_unit;
}

static const void *pass_semaphore(sem_waiter *waiter) {
    end_P(waiter);
    sanitizer_acquire(waiter->sem);
    return waiter->sem;
}

const void *monc_sem_P(void *sem, monc_bool is_mutex) {
    if (is_mutex) {
        enter_by_mutex(sem);
        return sem;
    }
    sem_waiter *waiter = own_waiter();
    if (!take_unit_or_place(waiter, sem)) monc_park(&waiter->call.sleeper, NEVER);
    return pass_semaphore(waiter);
}

const void *monc_P_or_enter(monc_sem *sem, monc_deadline deadline, monc_mutex *mutex) {
    sem_waiter *waiter = own_waiter();
    bool is_served = take_unit_or_place(waiter, sem) ||
                     monc_park(&waiter->call.sleeper, deadline) || !take_mutex(mutex);
    if (is_served) return pass_semaphore(waiter);
    /* Under mesa a signaller does its V and then frees the mutex, so both may have happened. */
    if (posted_events(&waiter->call.sleeper) & GRANTED) {
        free_mutex(mutex);
        return pass_semaphore(waiter);
    }
    monc_queue_remove(&waiter->sem->monc_line, &waiter->call);
    end_P(waiter);
    return mutex;
}

static void give_unit(monc_sem *sem) {
    sanitizer_release(sem);
    sanitizer_ignore(sem, sizeof *sem);
    monc_bucket *bucket = lock_semaphore_bucket(sem);
    sem_waiter *first = monc_has_line(sem) ? take_first(sem) : NULL;
    if (!first) sem->monc_value++;
    unlock_bucket(bucket);
    if (first) post(&first->call.sleeper, GRANTED);
}

void monc_sem_V(void *sem, monc_bool is_mutex) {
    if (is_mutex)
        free_mutex(sem);
    else
        give_unit(sem);
}

monc_deadline monc_deadline_in(double ms, monc_site site) {
    return monc_deadline_after(ms, site);
}

monc_bool monc_has_passed(monc_deadline deadline) {
    return monc_os_now() >= deadline;
}

/* ---- Guards ---- */

void monc_add_awaiter(monc_extras *extra, monc_sem *sem, const monc_guard *guard, monc_vars vars) {
    sem_waiter *waiter = own_waiter();
    waiter->awaits_on = sem;
    forbid_two_lists(extra, waiter->call.sleeper.site);
    waiter->awaiting.sleeper.guard = guard;
    waiter->awaiting.vars = vars;
    monc_guards_add(&extra->guarded, &waiter->awaiting);
}

void monc_remove_awaiter(monc_extras *extra) {
    monc_guards_remove(&extra->guarded, &own_waiter()->awaiting);
    own_waiter()->awaits_on = NULL;
}

static monc_sem *find_ready(monc_extras *extra, const monc_call *refused) {
    monc_call *found = monc_guards_find(&extra->guarded, MONC_ALL_FIELDS, refused);
    return found ? CONTAINER(sem_waiter, awaiting, found)->awaits_on : NULL;
}

monc_sem *monc_first_ready(monc_extras *extra) {
    return find_ready(extra, NULL);
}

monc_sem *monc_next_ready(monc_extras *extra) {
    return find_ready(extra, &own_waiter()->awaiting);
}

/* ---- The program's own code, run in the middle of a wait ---- */

typedef struct {
    sem_waiter inner, *outer;
    int cancel_state;
    bool has_returned;
} aside;

static void begin_aside(aside *own) {
    *own = (aside){.outer = nested_waiter, .cancel_state = monc_os_defer_cancel()};
    nested_waiter = &own->inner;
}

static void end_aside(const aside *own) {
    nested_waiter = own->outer;
    monc_os_restore_cancel(own->cancel_state);
}

static void check_nothing(void *monitor) {
    (void)monitor;
}

void monc_note_check(void (*check)(void *monitor)) {
    monc_held.top[-1].check = check ? check : check_nothing;
}

void monc_run_check(void (*check)(void *monitor), void *monitor) {
    const monc_hold *hold = monc_find_hold(&monc_self, monitor);
    if (hold && hold->check) check = hold->check;
    NO_UNWINDING(unfinished, monc_latest_site());
    aside own;
    begin_aside(&own);
    check(monitor);
    end_aside(&own);
    unfinished = NULL;
}

/* A guard that throws, or ends its thread, must not leave it among the awaiters. */
static void end_guard(const aside *own) {
    end_aside(own);
    if (own->has_returned || !own_waiter()->awaits_on) return;
    scheme_monitor *m = (scheme_monitor *)own_waiter()->call.sleeper.monitor;
    monc_remove_awaiter(&m->extra);
}

monc_bool monc_run_guard(const monc_guard *guard, monc_vars vars) {
    aside own MONC_AT_EXIT(end_guard);
    begin_aside(&own);
    bool is_true = guard->test(vars);
    own.has_returned = true;
    return is_true;
}

/* ---- Notes ---- */

static void note_reason(int reason, const void *monitor, const monc_guard *guard, monc_site site) {
    sem_waiter *waiter = own_waiter();
    sanitizer_ignore(waiter, sizeof *waiter);
    waiter->call.sleeper.reason = reason;
    waiter->call.sleeper.monitor = monitor;
    waiter->call.sleeper.guard = guard;
    waiter->call.sleeper.site = site;
    if (reason != TO_ENTER) monc_textbook_after_fork((void *)monitor);
}

void monc_note_entry(void *monitor, void (*pass_on)(monc_monitor *monitor), monc_site site) {
    monc_push_hold((monc_hold){monitor, site, pass_on, NULL});
    note_reason(TO_ENTER, monitor, NULL, site);
    own_waiter()->has_own_list = false;
}

void monc_note_enter(void *monitor, void (*pass_on)(monc_monitor *monitor), monc_site site) {
    monc_note_entry(monitor, pass_on, site);
    own_waiter()->has_own_list = true;
}

void monc_note_exit(const void *monitor) {
    monc_drop_hold(monitor);
}

void monc_note_leave(monc_site site) {
    (void)site;
    monc_drop_hold(monc_held.top[-1].monitor);
}

void monc_note_wait(const void *monitor, monc_site site) {
    note_reason(ON_CONDITION, monitor, NULL, site);
}

void monc_note_signal(const void *monitor, monc_site site) {
    note_reason(AS_SIGNALLER, monitor, NULL, site);
}

void monc_note_await(const void *monitor, const monc_guard *guard, monc_site site) {
    note_reason(ON_GUARD, monitor, guard, site);
}

void monc_forbid_blocking(monc_bool is_setting_up, monc_site site) {
    if (is_setting_up) monc_misuse(site, BLOCKS_IN_SET_UP);
}

void monc_forbid_waiters(monc_bool has_waiters, const monc_mutex *mutex, monc_site site) {
    if (has_waiters || !monc_entrance_is_empty(&mutex->monc_as_lock))
        monc_misuse(site, DESTROYED_TOO_EARLY);
}
