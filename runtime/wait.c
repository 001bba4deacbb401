/* A call's own thread, from the moment it pauses until it may go on. */
#include "entrance.h"
#include "park.h"
#include "patience.h"
#include "platform/float_mode.h"
#include "sanitizer.h"
#include "succession.h"
#include "thread.h"
#include "waiters.h"

#include <errno.h>
#include <monc/runtime.h>

typedef enum { AS_SUCCESSOR, AS_ENTRANT, NOT_NEEDED } comeback;

static comeback wait_for_turn(monc_monitor *monitor, monc_call *call, monc_time deadline,
                              bool is_crowded) {
    unsigned events = monc_entrance_park(call->entrant, deadline, is_crowded);
    if (!events) {
        /* Until EXPIRED is in first, the call may be finished and the monitor freed. */
        if (!(add_event(&call->sleeper, EXPIRED) & CLAIMED))
            return monc_entrance_pass(&monitor->lock, call->entrant) ? AS_ENTRANT : AS_SUCCESSOR;
        events = monc_park(&call->sleeper, NEVER);
    }
    if (events & FINISHED) return NOT_NEEDED;
    if (events & GRANTED) return AS_SUCCESSOR;
    /* A mesa signal has queued it as an entrant. */
    monc_entrance_pass_queued(&monitor->lock, call->entrant, events);
    return AS_ENTRANT;
}

static comeback step_out(monc_monitor *monitor, monc_call *call, bool is_refused,
                         monc_time deadline) {
    /* Only where a signal is likely to make it an entrant does it begin with a nap. */
    __atomic_store_n(&call->sleeper.events, monitor->is_mesa ? 0 : DOZING, __ATOMIC_RELAXED);
    bool is_in_crowd = call->sleeper.reason == ON_GUARD ? call->ticket > 1 : monitor->waiters > 1;
    bool is_crowded = monitor->is_crowded;
    if (monc_pass_on(monitor, call, is_refused) == TO_CALLER) return AS_SUCCESSOR;
    monc_site entered_at = monc_latest_site();
    monc_note_waiting(entered_at, is_in_crowd);
    const monc_sleeper *outer = begin_waiting(&call->sleeper);
    comeback way = wait_for_turn(monitor, call, deadline, is_crowded);
    end_waiting(outer);
    if (way != AS_ENTRANT)
        monc_note_handover(way == NOT_NEEDED ? WAS_FINISHED : WAS_HANDED_MONITOR, entered_at);
    sanitizer_acquire(way == NOT_NEEDED ? (void *)call : monitor);
    return way;
}

typedef struct {
    monc_call *call; /* null once its guard has returned */
    int cancel_state;
} guard_test;

/* A guard that throws, or ends its thread, must not leave its call in the queue. */
static void end_guard_test(const guard_test *test) {
    monc_call *call = test->call;
    if (call && call->is_queued) monc_withdraw((monc_monitor *)call->sleeper.monitor, call);
    monc_os_restore_cancel(test->cancel_state);
}

static bool test_guard(monc_call *call) {
    if (call->sleeper.reason != ON_GUARD) return false;
    guard_test test MONC_AT_EXIT(end_guard_test) = {call, monc_os_defer_cancel()};
    bool is_true = call->sleeper.guard->test(call->vars);
    test.call = NULL;
    return is_true;
}

/* If a call that is out of time stayed in its queue, it could be lent the monitor for ever, and
 * lose its place among the entrants each time. */
static void enter_again(monc_monitor *monitor, monc_call *call) {
    __atomic_store_n(&call->sleeper.events, 0, __ATOMIC_RELAXED);
    monc_pass_on(monitor, NULL, false);
    monc_entrance_pass(&monitor->lock, call->entrant);
    sanitizer_acquire(monitor);
    monitor->check = call->check;
    call->outcome = test_guard(call);
}

/* A call that is inside and still queued has run out of time, or has been lent the monitor to
 * evaluate its own guard. Returns false if it has to pass the monitor on and go on waiting. */
static bool settle(monc_monitor *monitor, monc_call *call, comeback way, monc_time deadline) {
    call->outcome = test_guard(call);
    bool is_others_turn = way == AS_SUCCESSOR && !call->outcome;
    if (is_others_turn && (deadline == NEVER || monc_os_now() < deadline)) return false;
    monc_withdraw(monitor, call);
    if (is_others_turn) enter_again(monitor, call);
    return true;
}

/* Returns true inside, or false, outside, if another thread has finished the call. */
static bool wait_until_resumed(monc_monitor *monitor, monc_call *call, monc_time deadline) {
    for (bool is_refused = false;; is_refused = true) {
        comeback way = step_out(monitor, call, is_refused, deadline);
        if (way == NOT_NEEDED) return false;
        monitor->check = call->check;
        /* Another thread may have run the body on to a wait without a limit. */
        if (!call->is_timed) deadline = NEVER;
        if (!call->is_queued || settle(monitor, call, way, deadline)) return true;
    }
}

/* The same result. */
static bool carry_out_pause(monc_monitor *monitor, monc_call *call) {
    forbid_other_lowering(monitor, call->sleeper.site);
    monc_time deadline = NEVER;
    if (pause_is_timed(call) && !(deadline = monc_deadline_after(call->ms, call->sleeper.site))) {
        call->pause = MONC_RUNNING;
        call->outcome = false;
        return true;
    }
    monc_entrant entrant;
    begin_entrant(&entrant, &call->sleeper);
    sanitizer_ignore(call, sizeof *call);
    sanitizer_ignore(&entrant, sizeof entrant);
    call->entrant = &entrant;
    call->sleeper.monitor = monitor;
    monitor->written |= call->wrote;
    monc_suspend(monitor, call);
    check_invariants(monitor, call->sleeper.site);
    bool is_inside = wait_until_resumed(monitor, call, deadline);
    call->entrant = NULL;
    return is_inside;
}

/* The same, for a call that other threads may run meanwhile. */
static bool lend_call(monc_monitor *monitor, monc_call *call) {
    call->float_mode = get_float_mode();
    call->error = errno;
    call->was_away = false;
    bool is_inside = carry_out_pause(monitor, call);
    if (call->was_away) errno = call->error;
    return is_inside;
}

void monc_finish_slowly(monc_monitor *monitor, monc_call *call) {
    void (*resume)(monc_call *) = call->resume;
    monc_stay stay MONC_AT_EXIT(monc_leave_if_unwound) = {monitor, call->sleeper.site, call->wrote,
                                                          true};
    bool may_be_lent = KNOWS_FLOAT_MODE && (!call->allocates || monc_os_has_own_allocator());
    while (call->pause != MONC_RUNNING) {
        call->resume = may_be_lent ? resume : NULL;
        if (!lend_call(monitor, call)) {
            monc_drop_hold(monc_end_stay(&stay));
            return;
        }
        if (call->pause == MONC_RUNNING || call->pause == MONC_PAUSE_OWN_THREAD) resume(call);
    }
    monc_leave_slowly(monc_end_stay(&stay), call->wrote);
}

monc_bool monc_pause_here(monc_monitor *monitor, monc_call *call) {
    call->resume = NULL;
    call->wrote = MONC_ALL_FIELDS;
    carry_out_pause(monitor, call);
    return call->outcome;
}

void monc_wait(monc_monitor *monitor, monc_condition *condition, monc_rank rank, monc_site site) {
    monc_call call;
    monc_pause_wait(&call, 0, condition, rank, site);
    monc_pause_here(monitor, &call);
}

monc_bool monc_wait_for(monc_monitor *monitor, monc_condition *condition, double ms, monc_rank rank,
                        monc_site site) {
    monc_call call;
    monc_pause_wait_for(&call, 0, condition, ms, rank, site);
    return monc_pause_here(monitor, &call);
}

void monc_await(monc_monitor *monitor, const monc_guard *guard, monc_vars vars, monc_site site) {
    monc_call call;
    monc_pause_await(&call, 0, guard, vars, site);
    monc_pause_here(monitor, &call);
}

monc_bool monc_await_for(monc_monitor *monitor, const monc_guard *guard, monc_vars vars, double ms,
                         monc_site site) {
    monc_call call;
    monc_pause_await_for(&call, 0, guard, vars, ms, site);
    return monc_pause_here(monitor, &call);
}

void monc_wake_and_suspend(monc_monitor *monitor, monc_condition *condition, monc_bool all,
                           monc_site site) {
    monc_call call = {.condition = condition};
    monc_pause(&call, 0, all ? MONC_PAUSE_SIGNAL_ALL : MONC_PAUSE_SIGNAL, site);
    monc_pause_here(monitor, &call);
}
