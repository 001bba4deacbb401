@# The scheme that --textbook copies to the top of its output.
@#
@# `@part NAME` starts a part. `types` is always emitted; any other defines the static function NAME,
@# and is emitted, in this order, if the program calls it or an emitted part names it. In a monitor
@# of another discipline, NAME_mesa or NAME_no_barging stands in for NAME. Lines under `@if FEATURE`
@# are kept only in files that use the feature. Files with different features may share a monitor,
@# so no feature changes the types or what a counter means.
@part types
/* Hoare's monitors, built from semaphores. A thread that gives a monitor up does exactly one V,
 * and the thread that it lets through is then inside. The monc_note_ calls only keep records for
 * error messages. */
typedef struct monc_monitor {
    monc_mutex mutex; /* starts at 1; entrants wait here */
    monc_sem urgent;  /* starts at 0; suspended signallers wait here */
    int urgent_count;
    monc_extras extra;
} monc_monitor;

typedef struct monc_condition {
    monc_sem sem; /* always 0, so P always blocks */
    int wait_count;
} monc_condition;

@part monc_check_invariants
static void monc_check_invariants(monc_monitor *m) {
    if (m->extra.check) monc_run_check(m->extra.check, m);
}

@part monc_offer
/* Wakes an awaiter, or if there is none lets an entrant in. */
static void monc_offer(monc_monitor *m, monc_sem *awaiter) {
    if (awaiter)
        monc_V(awaiter);
    else
        monc_V(&m->mutex);
}

@part monc_give_up
/* Urgent threads come before all others. */
static void monc_give_up(monc_monitor *m) {
    if (m->urgent_count > 0)
        monc_V(&m->urgent);
    else
@if guards
        monc_offer(m, monc_first_ready(&m->extra));
@else
        monc_V(&m->mutex);
@end
}

@part monc_enter
static void monc_enter(monc_monitor *m, monc_site site) {
    monc_note_entry(m, monc_give_up, site);
    monc_P(&m->mutex);
}

@part monc_leave
static void monc_leave(monc_monitor *m, monc_site site) {
@if invariants
    monc_check_invariants(m);
@end
    (void)site;
    monc_note_exit(m);
    monc_give_up(m);
}

@part monc_begin_stay
/* MONC_ENTER_UNTIL_EXIT calls this, and the next on every way out of its block. */
static monc_stay monc_begin_stay(monc_monitor *m, monc_fields wrote, monc_site site) {
    monc_stay stay;
    monc_enter(m, site);
    stay.monitor = m;
    stay.wrote = wrote;
    stay.is_inside = 1;
    stay.site = site;
    return stay;
}

@part monc_leave_at_exit
/* Not inlined: gcc would then warn about the address of a local that the state has held. */
__attribute__((__noinline__, __unused__))
static void monc_leave_at_exit(monc_stay *stay) {
    if (stay->is_inside) monc_leave(monc_end_stay(stay), stay->site);
}

@part monc_step_outside
/* MONC_OUTSIDE_UNTIL_EXIT calls this, and the next on every way out of its block. */
static monc_absence monc_step_outside(monc_monitor *m, unsigned *count, monc_site site) {
    monc_absence absence;
    absence.monitor = m;
    absence.count = count;
    absence.site = site;
    if (count) ++*count;
    monc_leave(m, site);
    return absence;
}

@part monc_come_back
static void monc_come_back(monc_absence *absence) {
    monc_enter(absence->monitor, absence->site);
    if (absence->count) --*absence->count;
}

@part monc_leave_unwound
/* For a thread that is cancelled, exits or throws: no invariant is checked. */
static void monc_leave_unwound(monc_monitor *m, monc_site site) {
    (void)site;
    m->extra.is_setting_up = 0;
    monc_note_exit(m);
    monc_give_up(m);
}

@part monc_leave_if_unwound
static void monc_leave_if_unwound(monc_stay *stay) {
    if (stay->is_inside) monc_leave_unwound(stay->monitor, stay->site);
}

@part monc_use_check
/* The library that set the instance up may have been unloaded, so each entry brings its own. */
static void monc_use_check(monc_monitor *m, void (*check)(void *monitor)) {
    if (check) m->extra.check = check;
    monc_note_check(check);
}

@part monc_is_set_up
static monc_bool monc_is_set_up(const monc_monitor *m) {
    return m->extra.is_set_up;
}

@part monc_begin_set_up
static void monc_begin_set_up(monc_monitor *m, monc_site site) {
    (void)site;
    m->extra.is_setting_up = 1;
}

@part monc_end_set_up
static void monc_end_set_up(monc_monitor *m, void (*check)(void *monitor), monc_site site) {
    (void)site;
    m->extra.is_setting_up = 0;
    m->extra.is_set_up = 1;
    m->extra.check = check;
    if (check) check(m);
}

@part monc_leave_destroyed
static void monc_leave_destroyed(monc_monitor *m, monc_site site) {
    monc_forbid_waiters(m->extra.wait_count || m->extra.guarded || m->urgent_count, &m->mutex, site);
    m->extra.is_set_up = 0;
    m->extra.check = 0;
    monc_note_exit(m);
    monc_V(&m->mutex);
}

@part monc_waiting
/* After a fork the counter may still include the parent's threads. */
static int monc_waiting(const monc_condition *c) {
    return monc_has_line(&c->sem) ? c->wait_count : 0;
}

@part monc_empty
static monc_bool monc_empty(const monc_condition *c) {
    return monc_waiting(c) == 0;
}

@part monc_min_rank
static monc_rank monc_min_rank(const monc_condition *c, monc_site site) {
    return monc_first_rank(&c->sem, site);
}

@# ---- Waiting ----
@part monc_begin_wait
/* Every wait starts the same way: join the condition's queue, then give the monitor up. */
static void monc_begin_wait(monc_monitor *m, monc_condition *c, monc_rank rank, monc_site site) {
@if set_up
    monc_forbid_blocking(m->extra.is_setting_up, site);
@end
    monc_note_wait(m, site);
    if (!monc_has_line(&c->sem)) c->wait_count = 0; /* a fork may have emptied the line */
    c->wait_count++;
@if destroy
    m->extra.wait_count++;
@end
    monc_line_up(&c->sem, rank);
@if invariants
    monc_check_invariants(m);
@end
    monc_give_up(m);
}

@part monc_count_off
/* A signal may have moved the waiter to the urgent semaphore, and counted it there. */
static void monc_count_off(monc_monitor *m, monc_condition *c, const void *passed) {
    if (passed == &m->urgent)
        m->urgent_count--;
    else
        c->wait_count--;
}

@part monc_wait
static void monc_wait(monc_monitor *m, monc_condition *c, monc_rank rank, monc_site site) {
@if set_up
    monc_forbid_blocking(m->extra.is_setting_up, site);
@end
    monc_note_wait(m, site);
    if (!monc_has_line(&c->sem)) c->wait_count = 0; /* a fork may have emptied the line */
    c->wait_count++;
@if destroy
    m->extra.wait_count++;
@end
    monc_line_up(&c->sem, rank); /* before anyone else is inside and can get ahead */
@if invariants
    monc_check_invariants(m);
    monc_give_up(m);
    monc_count_off(m, c, monc_P(&c->sem));
@else
    monc_give_up(m);
@if signal_all
    monc_count_off(m, c, monc_P(&c->sem));
@else
    monc_P(&c->sem);
    c->wait_count--;
@end
@end
@if destroy
    m->extra.wait_count--;
@end
}

@part monc_wait_no_barging
static void monc_wait_no_barging(monc_monitor *m, monc_condition *c, monc_rank rank,
                                 monc_site site) {
    monc_begin_wait(m, c, rank, site);
    monc_P(&c->sem); /* the signal moves this thread to the urgent semaphore */
    m->urgent_count--;
@if destroy
    m->extra.wait_count--;
@end
}

@part monc_wait_mesa
static void monc_wait_mesa(monc_monitor *m, monc_condition *c, monc_rank rank, monc_site site) {
    monc_begin_wait(m, c, rank, site);
    monc_P(&c->sem);
    monc_P(&m->mutex); /* others may get in first and change the state */
@if destroy
    m->extra.wait_count--;
@end
}

@part monc_wait_for
/* When the time is up the thread comes back as an entrant, but a signal can still reach it. */
static monc_bool monc_wait_for(monc_monitor *m, monc_condition *c, double ms, monc_rank rank,
                               monc_site site) {
    monc_deadline deadline = monc_deadline_in(ms, site);
    const void *passed;
    if (ms <= 0) return 0;
    monc_begin_wait(m, c, rank, site);
    passed = monc_P_or_enter(&c->sem, deadline, &m->mutex);
    monc_count_off(m, c, passed);
@if destroy
    m->extra.wait_count--;
@end
    return passed != &m->mutex;
}

@part monc_wait_for_mesa
/* When the time is up the thread comes back as an entrant, but a signal can still reach it. */
static monc_bool monc_wait_for_mesa(monc_monitor *m, monc_condition *c, double ms, monc_rank rank,
                                    monc_site site) {
    monc_deadline deadline = monc_deadline_in(ms, site);
    monc_bool signalled;
    if (ms <= 0) return 0;
    monc_begin_wait(m, c, rank, site);
    signalled = monc_P_or_enter(&c->sem, deadline, &m->mutex) == &c->sem;
    if (signalled)
        monc_P(&m->mutex);
    else
        c->wait_count--;
@if destroy
    m->extra.wait_count--;
@end
    return signalled;
}

@# ---- Signalling ----
@part monc_make_urgent
/* Puts the first waiters, in their order, on top of the urgent stack. */
static void monc_make_urgent(monc_monitor *m, monc_condition *c, int how_many) {
    c->wait_count -= how_many;
    m->urgent_count += how_many;
    monc_move_to_front(&c->sem, how_many, &m->urgent);
}

@part monc_check_and_wake
/* Invariants see the queue as the woken thread will: without it. */
static void monc_check_and_wake(monc_monitor *m, monc_condition *c) {
    if (m->extra.check) {
        monc_make_urgent(m, c, 1);
        monc_check_invariants(m);
        monc_V(&m->urgent);
    } else {
        monc_V(&c->sem);
    }
}

@part monc_signal
/* The woken thread runs at once, and the signaller waits until the monitor is given up again. */
static void monc_signal(monc_monitor *m, monc_condition *c, monc_site site) {
    if (monc_waiting(c) > 0) {
        monc_note_signal(m, site);
        m->urgent_count++;
        monc_line_up_in_front(&m->urgent); /* last in, first out */
@if invariants
        monc_check_and_wake(m, c);
@else
        monc_V(&c->sem);
@end
        monc_P(&m->urgent);
        m->urgent_count--;
    }
}

@part monc_signal_leave
/* A signal that ends an entry: the signaller has no reason to come back. */
static void monc_signal_leave(monc_monitor *m, monc_condition *c, monc_site site) {
    if (monc_waiting(c) > 0) {
@if invariants
        monc_check_and_wake(m, c);
@else
        monc_V(&c->sem);
@end
        monc_note_exit(m);
    } else {
        monc_leave(m, site);
    }
}

@part monc_signal_all
/* All the waiters run, one after another, before the signaller goes on. */
static void monc_signal_all(monc_monitor *m, monc_condition *c, monc_site site) {
    if (monc_waiting(c) > 0) {
        monc_note_signal(m, site);
        m->urgent_count++;
        monc_line_up_in_front(&m->urgent);
        monc_make_urgent(m, c, monc_waiting(c));
@if invariants
        monc_check_invariants(m);
@end
        monc_V(&m->urgent);
        monc_P(&m->urgent);
        m->urgent_count--;
    }
}

@part monc_signal_all_leave
static void monc_signal_all_leave(monc_monitor *m, monc_condition *c, monc_site site) {
    monc_make_urgent(m, c, monc_waiting(c));
    monc_leave(m, site);
}

@part monc_signal_no_barging
/* The signaller goes on. The woken thread will have the monitor before any entrant. */
static void monc_signal_no_barging(monc_monitor *m, monc_condition *c, monc_site site) {
    (void)site;
    if (monc_waiting(c) > 0) {
        c->wait_count--;
        m->urgent_count++;
        monc_move_to_back(&c->sem, 1, &m->urgent);
    }
}

@part monc_signal_all_no_barging
static void monc_signal_all_no_barging(monc_monitor *m, monc_condition *c, monc_site site) {
    while (monc_waiting(c) > 0) monc_signal_no_barging(m, c, site);
}

@part monc_signal_mesa
/* The signaller goes on. The woken thread has to enter again, like any other. */
static void monc_signal_mesa(monc_monitor *m, monc_condition *c, monc_site site) {
    (void)m, (void)site;
    if (monc_waiting(c) > 0) {
        c->wait_count--;
        monc_V(&c->sem);
    }
}

@part monc_signal_all_mesa
static void monc_signal_all_mesa(monc_monitor *m, monc_condition *c, monc_site site) {
    while (monc_waiting(c) > 0) monc_signal_mesa(m, c, site);
}

@# ---- Guards ----
@part monc_begin_await
static void monc_begin_await(monc_monitor *m, monc_sem *sem, const monc_guard *guard,
                             monc_vars vars, monc_site site) {
@if set_up
    monc_forbid_blocking(m->extra.is_setting_up, site);
@end
    monc_note_await(m, guard, site);
    monc_add_awaiter(&m->extra, sem, guard, vars);
@if invariants
    monc_check_invariants(m);
@end
    monc_give_up(m);
}

@part monc_await
/* The guard is false. Whoever gives the monitor up and finds it true passes the monitor here. A
 * guard that depends on its thread is not tested there: that thread is woken to do it. */
static void monc_await(monc_monitor *m, const monc_guard *guard, monc_vars vars, monc_site site) {
    monc_sem own = {0};
    monc_begin_await(m, &own, guard, vars, site);
    monc_P(&own);
@if own_guards
    while ((guard->flags & MONC_GUARD_OWN_THREAD) && !monc_run_guard(guard, vars)) {
        monc_offer(m, monc_next_ready(&m->extra));
        monc_P(&own);
    }
@end
    monc_remove_awaiter(&m->extra);
}

@part monc_await_for
/* When the time is up the thread comes back as an entrant, and tests its guard once more. */
static monc_bool monc_await_for(monc_monitor *m, const monc_guard *guard, monc_vars vars, double ms,
                                monc_site site) {
    monc_deadline deadline = monc_deadline_in(ms, site);
    monc_sem own = {0};
    monc_bool woken;
    if (ms <= 0) return 0;
    monc_begin_await(m, &own, guard, vars, site);
    woken = monc_P_or_enter(&own, deadline, &m->mutex) == &own;
@if own_guards
    while (woken && (guard->flags & MONC_GUARD_OWN_THREAD) && !monc_run_guard(guard, vars)) {
        if (monc_has_passed(deadline)) {
            /* If it stayed in the list, it could be woken like this for ever and never enter. */
            monc_sem *next = monc_next_ready(&m->extra);
            monc_remove_awaiter(&m->extra);
            monc_offer(m, next);
            monc_P(&m->mutex);
            return guard->test(vars);
        }
        monc_offer(m, monc_next_ready(&m->extra));
        woken = monc_P_or_enter(&own, deadline, &m->mutex) == &own;
    }
@end
    monc_remove_awaiter(&m->extra);
    return woken || guard->test(vars);
}
