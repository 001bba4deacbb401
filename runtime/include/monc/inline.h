/* The paths of runtime.h that meet no other thread, and the library functions behind them. */
#ifndef MONC_INLINE_H
#define MONC_INLINE_H

#include "layout.h"

#include "hide_macros.h"

#define MONC_LIKELY(truth) __builtin_expect(!!(truth), 1)
#define MONC_LOCKED 1u

void monc_enter_slowly(monc_monitor *monitor, monc_site site);
void monc_leave_slowly(monc_monitor *monitor, monc_fields wrote);
void monc_finish_slowly(monc_monitor *monitor, monc_call *call);
monc_bool monc_pause_here(monc_monitor *monitor, monc_call *call);

/* Each takes the first waiter, or all, from a condition that is not empty. */
void monc_wake_and_suspend(monc_monitor *monitor, monc_condition *condition, monc_bool all,
                           monc_site site);
void monc_wake_next(monc_monitor *monitor, monc_condition *condition, monc_bool all);
void monc_wake_in_turn(monc_monitor *monitor, monc_condition *condition, monc_bool all);
void monc_wake_as_entrant(monc_monitor *monitor, monc_condition *condition, monc_bool all);

/* Called after a release, so it may not touch the lock. */
void monc_call_entrant(const monc_lock *lock);

MONC_INLINE monc_bucket *monc_bucket_of(const void *address) {
    unsigned mixed = (unsigned)(__UINTPTR_TYPE__)address * 2654435761u;
    return &monc_buckets[mixed >> (32 - MONC_BUCKET_BITS)];
}

MONC_INLINE monc_bool monc_try_lock(monc_lock *lock) {
    unsigned word = 0;
    if (__atomic_load_n(monc_is_alone, __ATOMIC_RELAXED) &&
        !__atomic_load_n(&lock->word, __ATOMIC_ACQUIRE)) {
        __atomic_store_n(&lock->word, MONC_LOCKED, __ATOMIC_RELAXED);
        return 1;
    }
    return __atomic_compare_exchange_n(&lock->word, &word, MONC_LOCKED, 0, __ATOMIC_ACQUIRE,
                                       __ATOMIC_RELAXED);
}

/* The processor may do the load before the store, and miss an entrant that has just arrived.
 * That entrant makes up for it: see entrance.c. */
MONC_INLINE void monc_unlock(monc_lock *lock) {
    const monc_bucket *bucket = monc_bucket_of(lock);
    __atomic_store_n(&lock->word, 0, __ATOMIC_RELEASE);
    __atomic_signal_fence(__ATOMIC_SEQ_CST);
    if (!MONC_LIKELY(!__atomic_load_n(&bucket->wanted, __ATOMIC_RELAXED))) monc_call_entrant(lock);
}

MONC_INLINE void monc_enter(monc_monitor *monitor, monc_site site) {
    monc_hold *top = monc_held.top;
    monc_held.entries++;
    if (MONC_LIKELY((__UINTPTR_TYPE__)top < (__UINTPTR_TYPE__)monc_held.limit &&
                    monc_try_lock(&monitor->lock))) {
        top->monitor = monitor;
        top->site = site;
        monc_held.top = top + 1;
    } else {
        monc_enter_slowly(monitor, site);
    }
}

MONC_INLINE void monc_leave_wrote(monc_monitor *monitor, monc_fields wrote, monc_site site) {
    monc_hold *top = monc_held.top - 1;
    __UINTPTR_TYPE__ duties = (__UINTPTR_TYPE__)monitor->urgent |
                              (__UINTPTR_TYPE__)monitor->guarded |
                              __atomic_load_n(&monitor->lock.attention, __ATOMIC_RELAXED);
    (void)site;
    if (MONC_LIKELY(!duties && !monitor->check && top->monitor == monitor)) {
        monc_held.top = top;
        monc_unlock(&monitor->lock);
    } else {
        monc_leave_slowly(monitor, wrote);
    }
}

MONC_INLINE void monc_leave(monc_monitor *monitor, monc_site site) {
    monc_leave_wrote(monitor, MONC_ALL_FIELDS, site);
}

MONC_INLINE monc_bool monc_is_set_up(const monc_monitor *monitor) {
    return MONC_LIKELY(monitor->is_set_up) != 0;
}

MONC_INLINE void monc_use_check(monc_monitor *monitor, void (*check)(void *monitor)) {
    monitor->check = check;
}

/* ---- Conditions ---- */

MONC_INLINE monc_bool monc_empty(const monc_condition *condition) {
    return !condition->queue || monc_waiting(condition) == 0;
}

MONC_INLINE void monc_signal(monc_monitor *monitor, monc_condition *condition, monc_site site) {
    if (condition->queue) monc_wake_and_suspend(monitor, condition, 0, site);
}

MONC_INLINE void monc_signal_all(monc_monitor *monitor, monc_condition *condition, monc_site site) {
    if (condition->queue) monc_wake_and_suspend(monitor, condition, 1, site);
}

MONC_INLINE void monc_signal_last(monc_monitor *monitor, monc_condition *condition,
                                  monc_site site) {
    (void)site;
    if (condition->queue) monc_wake_next(monitor, condition, 0);
}

MONC_INLINE void monc_signal_all_last(monc_monitor *monitor, monc_condition *condition,
                                      monc_site site) {
    (void)site;
    if (condition->queue) monc_wake_next(monitor, condition, 1);
}

MONC_INLINE void monc_signal_leave(monc_monitor *monitor, monc_condition *condition,
                                   monc_site site) {
    monc_signal_last(monitor, condition, site);
    monc_leave(monitor, site);
}

MONC_INLINE void monc_signal_all_leave(monc_monitor *monitor, monc_condition *condition,
                                       monc_site site) {
    monc_signal_all_last(monitor, condition, site);
    monc_leave(monitor, site);
}

MONC_INLINE void monc_signal_no_barging(monc_monitor *monitor, monc_condition *condition,
                                        monc_site site) {
    (void)site;
    if (condition->queue) monc_wake_in_turn(monitor, condition, 0);
}

MONC_INLINE void monc_signal_all_no_barging(monc_monitor *monitor, monc_condition *condition,
                                            monc_site site) {
    (void)site;
    if (condition->queue) monc_wake_in_turn(monitor, condition, 1);
}

MONC_INLINE void monc_signal_mesa(monc_monitor *monitor, monc_condition *condition,
                                  monc_site site) {
    (void)site;
    if (condition->queue) monc_wake_as_entrant(monitor, condition, 0);
}

MONC_INLINE void monc_signal_all_mesa(monc_monitor *monitor, monc_condition *condition,
                                      monc_site site) {
    (void)site;
    if (condition->queue) monc_wake_as_entrant(monitor, condition, 1);
}

/* ---- Proxy execution ---- */

MONC_INLINE void monc_call_begin(monc_call *call) {
    call->point = 0;
    call->is_away = call->allocates = 0;
    call->pause = MONC_RUNNING;
}

MONC_INLINE void monc_call_begin_allocating(monc_call *call) {
    monc_call_begin(call);
    call->allocates = 1;
}

MONC_INLINE monc_call *monc_call_at(monc_call *call, int point) {
    call->point = point;
    return call;
}

MONC_INLINE monc_bool monc_is_paused(const monc_call *call) {
    return !MONC_LIKELY(call->pause == MONC_RUNNING);
}

MONC_INLINE int monc_pause_outer(monc_call *call, int point) {
    int inner = call->point;
    call->point = point;
    return inner;
}

MONC_INLINE monc_bool monc_call_block(monc_monitor *monitor, monc_call *call) {
    if (!monc_is_paused(call)) return 0;
    monc_pause_here(monitor, call);
    return 1;
}

MONC_INLINE int monc_resume_point(monc_call *call) {
    call->pause = MONC_RUNNING;
    return call->point;
}

MONC_INLINE void monc_pause(monc_call *call, int point, int pause, monc_site site) {
    call->point = point;
    call->pause = pause;
    call->sleeper.site = site;
}

MONC_INLINE void monc_pause_wait(monc_call *call, int point, monc_condition *condition,
                                 monc_rank rank, monc_site site) {
    monc_pause(call, point, MONC_PAUSE_WAIT, site);
    call->condition = condition;
    call->rank = rank;
}

MONC_INLINE void monc_pause_wait_for(monc_call *call, int point, monc_condition *condition,
                                     double ms, monc_rank rank, monc_site site) {
    monc_pause_wait(call, point, condition, rank, site);
    call->pause = MONC_PAUSE_WAIT_FOR;
    call->ms = ms;
}

MONC_INLINE void monc_pause_await(monc_call *call, int point, const monc_guard *guard,
                                  monc_vars vars, monc_site site) {
    monc_pause(call, point, MONC_PAUSE_AWAIT, site);
    call->sleeper.guard = guard;
    call->vars = vars;
}

MONC_INLINE void monc_pause_await_for(monc_call *call, int point, const monc_guard *guard,
                                      monc_vars vars, double ms, monc_site site) {
    monc_pause_await(call, point, guard, vars, site);
    call->pause = MONC_PAUSE_AWAIT_FOR;
    call->ms = ms;
}

MONC_INLINE void monc_pause_signal(monc_call *call, int point, monc_condition *condition,
                                   monc_site site) {
    monc_pause(call, point, MONC_PAUSE_SIGNAL, site);
    call->condition = condition;
}

MONC_INLINE void monc_pause_signal_all(monc_call *call, int point, monc_condition *condition,
                                       monc_site site) {
    monc_pause(call, point, MONC_PAUSE_SIGNAL_ALL, site);
    call->condition = condition;
}

MONC_INLINE monc_bool monc_pause_if_away(monc_call *call, int point, monc_site site) {
    if (call->is_away) monc_pause(call, point, MONC_PAUSE_OWN_THREAD, site);
    return call->is_away;
}

MONC_INLINE monc_bool monc_call_outcome(const monc_call *call) {
    return call->outcome;
}

MONC_INLINE void monc_call_finish(monc_monitor *monitor, monc_call *call,
                                  void (*resume)(monc_call *call), monc_fields wrote,
                                  monc_site site) {
    if (MONC_LIKELY(call->pause == MONC_RUNNING)) {
        monc_leave_wrote(monitor, wrote, site);
    } else {
        call->resume = resume;
        call->wrote = wrote;
        monc_finish_slowly(monitor, call);
    }
}

#include "restore_macros.h"

#endif
