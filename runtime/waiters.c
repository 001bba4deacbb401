#include "waiters.h"

#include "entrance.h"
#include "guards.h"
#include "misuse.h"
#include "park.h"
#include "queue.h"

#include <monc/runtime.h>

static bool has_waiters(monc_condition *condition) {
    if (take_over(&condition->process)) {
        condition->queue = NULL;
        condition->waiters = 0;
    }
    return condition->queue != NULL;
}

static void add_waiter(monc_monitor *monitor, monc_call *call, int reason) {
    if (monitor->is_setting_up) monc_misuse(call->sleeper.site, BLOCKS_IN_SET_UP);
    call->sleeper.reason = reason;
    call->is_queued = true;
    if (reason == ON_GUARD) {
        monc_guards_add(&monitor->guarded, call);
    } else {
        call->condition->waiters = has_waiters(call->condition) ? call->condition->waiters + 1 : 1;
        monc_queue_add(&call->condition->queue, call);
        monitor->waiters++;
    }
}

static void add_signaller(monc_monitor *monitor, monc_call *call, bool all) {
    call->sleeper.reason = AS_SIGNALLER;
    call->is_queued = false;
    ring_prepend(&monitor->urgent, &call->line);
    if (call->condition->queue) monc_wake_next(monitor, call->condition, all);
}

void monc_suspend(monc_monitor *monitor, monc_call *call) {
    take_over_monitor(monitor);
    call->check = monitor->check;
    call->competes = false;
    call->is_timed = pause_is_timed(call);
    switch (call->pause) {
    case MONC_PAUSE_WAIT:
    case MONC_PAUSE_WAIT_FOR: add_waiter(monitor, call, ON_CONDITION); break;
    case MONC_PAUSE_AWAIT:
    case MONC_PAUSE_AWAIT_FOR: add_waiter(monitor, call, ON_GUARD); break;
    default: add_signaller(monitor, call, call->pause == MONC_PAUSE_SIGNAL_ALL);
    }
    call->pause = MONC_RUNNING;
}

void monc_withdraw(monc_monitor *monitor, monc_call *call) {
    call->is_queued = false;
    if (call->sleeper.reason == ON_GUARD) {
        monc_guards_remove(&monitor->guarded, call);
    } else {
        monc_queue_remove(&call->condition->queue, call);
        call->condition->waiters--;
        monitor->waiters--;
    }
}

bool monc_claim(monc_monitor *monitor, monc_call *call) {
    monc_withdraw(monitor, call);
    call->outcome = true;
    if (!call->is_timed || !(add_event(&call->sleeper, CLAIMED) & EXPIRED)) return true;
    call->resume = NULL;
    return false;
}

static monc_link *claim_ring(monc_monitor *monitor, monc_condition *condition, bool all) {
    monc_link *woken = NULL;
    while (has_waiters(condition) && (all || !woken)) {
        monc_call *call = monc_queue_first(&condition->queue);
        monc_claim(monitor, call);
        ring_append(&woken, &call->line);
    }
    return woken;
}

void monc_wake_next(monc_monitor *monitor, monc_condition *condition, monc_bool all) {
    monc_link *woken = claim_ring(monitor, condition, all);
    ring_join(&woken, monitor->urgent);
    monitor->urgent = woken;
}

void monc_wake_in_turn(monc_monitor *monitor, monc_condition *condition, monc_bool all) {
    ring_join(&monitor->urgent, claim_ring(monitor, condition, all));
}

static void add_entrant(monc_monitor *monitor, const monc_call *call) {
    enum { CROWD = 12 };
    unsigned entrants = monc_entrance_add(&monitor->lock, call->entrant, call->condition);
    monitor->is_crowded = entrants + monitor->waiters > CROWD;
}

/* A call that any thread may finish is likely to be the entrant that wins: see succession.c. */
void monc_wake_as_entrant(monc_monitor *monitor, monc_condition *condition, monc_bool all) {
    if (!has_waiters(condition)) return;
    monitor->is_mesa = true;
    do {
        monc_call *call = monc_queue_first(&condition->queue);
        if (!monc_claim(monitor, call)) continue;
        call->competes = true;
        if (call->resume)
            ring_append(&monitor->urgent, &call->line);
        else
            add_entrant(monitor, call);
    } while (all && condition->queue);
}

int monc_waiting(const monc_condition *condition) {
    return condition->queue && has_waiters((monc_condition *)condition) ? condition->waiters : 0;
}

/* Reshaping the tree changes nothing that a caller can see. */
monc_rank monc_min_rank(const monc_condition *condition, monc_site site) {
    if (!monc_waiting(condition)) monc_misuse(site, NOBODY_WAITS);
    return monc_queue_first((monc_call **)&condition->queue)->rank;
}
