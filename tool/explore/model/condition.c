/* A monitor's conditions, under the three disciplines. The queues are kept elsewhere, but each
 * operation reads the condition, so that one which is no longer alive is found. */
#include "model/buffer.h"
#include "model/monitor.h"
#include "run/narrate.h"
#include "run/queue.h"
#include "run/scheduler.h"

#include <math.h>

static void touch(const monc_condition *condition) {
    READS(condition);
    (void)*(const volatile char *)condition; /* a wild pointer faults */
}

monc_bool monc_wait_for(monc_monitor *monitor, monc_condition *condition, double ms, monc_rank rank,
                        monc_site site) {
    struct object *object = object_at(monitor);
    touch(condition);
    if (monitor_limit_is_up(ms, site)) return false;
    monitor_check_may_block(object, site);
    NARRATE_KIND(isinf(ms) ? HAPPENING_WAITS : HAPPENING_WAITS_TIMED, .site = site,
                 .object = monitor, .value = rank);
    queue_push_back(self, condition, rank);
    monitor_check_invariants(object);
    monitor_pass_on(object);
    if (!monitor_sleep(object, (struct operation){.waits_for = "waits on $n", .site = site}, ms)) {
        touch(condition);
        queue_remove(self);
        NARRATE(TIMES_OUT, .site = site, .object = monitor);
        return false;
    }
    if (object->owner != self) monitor_compete(object, site);
    NARRATE(RESUMES, .site = site, .object = monitor);
    return true;
}

void monc_wait(monc_monitor *monitor, monc_condition *condition, monc_rank rank, monc_site site) {
    monc_wait_for(monitor, condition, INFINITY, rank, site);
}

monc_bool monc_empty(const monc_condition *condition) {
    return monc_waiting(condition) == 0;
}

int monc_waiting(const monc_condition *condition) {
    touch(condition);
    return queue_length(condition);
}

monc_rank monc_min_rank(const monc_condition *condition, monc_site site) {
    touch(condition);
    const struct thread *first = queue_first(condition);
    if (!first) monc_misuse(site, "min_rank() of a condition on which nobody waits");
    return first->place.rank;
}

struct waiters {
    int count;
    struct thread *threads[MAX_THREADS];
};

/* Takes the first waiter, or all of them, out of the queue. */
static void take_waiters(struct waiters *waiters, enum happening_kind kind, monc_monitor *monitor,
                         monc_condition *condition, bool all, monc_site site) {
    touch(condition);
    waiters->count = 0;
    for (struct thread *waiter;
         (all || waiters->count == 0) && (waiter = queue_first(condition));) {
        NARRATE_KIND(kind, .site = site, .object = monitor, .other = waiter->id);
        queue_remove(waiter);
        waiters->threads[waiters->count++] = waiter;
    }
    if (waiters->count == 0) NARRATE(SIGNALS_NOBODY, .site = site, .object = monitor);
}

/* Puts them on top of the urgent stack, first waiter uppermost (C2), and above the caller if it is
 * to be suspended. Returns whether there were any. */
static bool stack_waiters(monc_monitor *monitor, monc_condition *condition, bool all, bool suspends,
                          monc_site site) {
    const void *urgent = monitor_urgent_queue(object_at(monitor));
    struct waiters waiters;
    take_waiters(&waiters, HAPPENING_SIGNALS, monitor, condition, all, site);
    if (suspends && waiters.count > 0) queue_push_front(self, urgent);
    for (int i = waiters.count - 1; i >= 0; i--) queue_push_front(waiters.threads[i], urgent);
    return waiters.count > 0;
}

static void signal_and_suspend(monc_monitor *monitor, monc_condition *condition, bool all,
                               monc_site site) {
    struct object *object = object_at(monitor);
    if (!stack_waiters(monitor, condition, all, true, site)) return;
    monitor_check_invariants(object);
    NARRATE(SUSPENDS, .site = site, .object = monitor);
    monitor_pass_on(object);
    monitor_sleep(object,
                  (struct operation){.waits_for = "is suspended as urgent in $m", .site = site},
                  INFINITY);
    NARRATE(CONTINUES, .site = site, .object = monitor);
}

void monc_signal(monc_monitor *monitor, monc_condition *condition, monc_site site) {
    signal_and_suspend(monitor, condition, false, site);
}

void monc_signal_all(monc_monitor *monitor, monc_condition *condition, monc_site site) {
    signal_and_suspend(monitor, condition, true, site);
}

static void signal_and_leave(monc_monitor *monitor, monc_condition *condition, bool all,
                             monc_site site) {
    struct object *object = object_at(monitor);
    stack_waiters(monitor, condition, all, false, site);
    monitor_check_invariants(object);
    NARRATE(LEAVES_SIGNALLING, .site = site, .object = monitor);
    monitor_pass_on(object);
}

void monc_signal_leave(monc_monitor *monitor, monc_condition *condition, monc_site site) {
    signal_and_leave(monitor, condition, false, site);
}

void monc_signal_all_leave(monc_monitor *monitor, monc_condition *condition, monc_site site) {
    signal_and_leave(monitor, condition, true, site);
}

static void signal_in_turn(monc_monitor *monitor, monc_condition *condition, bool all,
                           monc_site site) {
    struct waiters waiters;
    take_waiters(&waiters, HAPPENING_SIGNALS, monitor, condition, all, site);
    for (int i = 0; i < waiters.count; i++)
        queue_push_back(waiters.threads[i], monitor_urgent_queue(object_at(monitor)), 0);
}

void monc_signal_no_barging(monc_monitor *monitor, monc_condition *condition, monc_site site) {
    signal_in_turn(monitor, condition, false, site);
}

void monc_signal_all_no_barging(monc_monitor *monitor, monc_condition *condition, monc_site site) {
    signal_in_turn(monitor, condition, true, site);
}

static void signal_as_entrants(monc_monitor *monitor, monc_condition *condition, bool all,
                               monc_site site) {
    struct waiters waiters;
    take_waiters(&waiters, HAPPENING_SIGNALS_ENTRANT, monitor, condition, all, site);
    for (int i = 0; i < waiters.count; i++) scheduler_wake(waiters.threads[i]);
}

void monc_signal_mesa(monc_monitor *monitor, monc_condition *condition, monc_site site) {
    signal_as_entrants(monitor, condition, false, site);
}

void monc_signal_all_mesa(monc_monitor *monitor, monc_condition *condition, monc_site site) {
    signal_as_entrants(monitor, condition, true, site);
}
