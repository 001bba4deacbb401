/* The traced twins of the functions in <monc/runtime.h>. Apart from arrivals, all is recorded
 * inside the monitor, so the log has the true order. */
#include "tracer/recorder.h"

#include <math.h>
#include <monc/runtime.h>
#include <pthread.h>

#define RECORD(what, ...)                                                                          \
    monc_trace_record(                                                                             \
        site, (struct happening){.kind = HAPPENING_##what, .object = monitor, __VA_ARGS__})

/* The runtime does not say whom a signal wakes, so the tracer keeps its own copy of the queues:
 * one list, by rank and then by arrival. */
struct waiter {
    const monc_condition *condition;
    monc_rank rank;
    int thread;
    struct waiter *next;
};

static struct waiter *waiters;
static pthread_mutex_t waiters_lock = PTHREAD_MUTEX_INITIALIZER;

static void add_waiter(struct waiter *waiter) {
    pthread_mutex_lock(&waiters_lock);
    struct waiter **link = &waiters;
    while (*link && (*link)->rank <= waiter->rank) link = &(*link)->next;
    waiter->next = *link;
    *link = waiter;
    pthread_mutex_unlock(&waiters_lock);
}

/* Removes the condition's first waiter, or the given one. Returns its thread, or -1. */
static int remove_waiter(const monc_condition *condition, const struct waiter *only) {
    pthread_mutex_lock(&waiters_lock);
    struct waiter **link = &waiters;
    while (*link && (only ? *link != only : (*link)->condition != condition)) link = &(*link)->next;
    int thread = *link ? (*link)->thread : -1;
    if (*link) *link = (*link)->next;
    pthread_mutex_unlock(&waiters_lock);
    return thread;
}

void monc_traced_enter(monc_monitor *monitor, monc_site site) {
    RECORD(ARRIVES, .value = 0);
    monc_enter(monitor, site);
    RECORD(ENTERS, .value = 0);
}

void monc_traced_leave_wrote(monc_monitor *monitor, monc_fields wrote, monc_site site) {
    RECORD(LEAVES, .value = 0);
    monc_leave_wrote(monitor, wrote, site);
}

void monc_traced_leave(monc_monitor *monitor, monc_site site) {
    monc_traced_leave_wrote(monitor, MONC_ALL_FIELDS, site);
}

void monc_traced_leave_destroyed(monc_monitor *monitor, monc_site site) {
    RECORD(LEAVES, .value = 0);
    monc_leave_destroyed(monitor, site);
}

void monc_traced_leave_unwound(monc_monitor *monitor, monc_site site) {
    RECORD(LEAVES, .value = 0);
    monc_leave_unwound(monitor, site);
}

void monc_traced_use_check(monc_monitor *monitor, void (*check)(void *monitor)) {
    monc_use_check(monitor, check);
}

monc_bool monc_traced_is_set_up(const monc_monitor *monitor) {
    return monc_is_set_up(monitor);
}

monc_bool monc_traced_empty(const monc_condition *condition) {
    return monc_empty(condition);
}

monc_bool monc_traced_wait_for(monc_monitor *monitor, monc_condition *condition, double ms,
                               monc_rank rank, monc_site site) {
    if (!(ms > 0)) return monc_wait_for(monitor, condition, ms, rank, site);
    struct waiter waiter = {condition, rank, monc_trace_thread(), NULL};
    add_waiter(&waiter);
    if (isinf(ms))
        RECORD(WAITS, .value = rank);
    else
        RECORD(WAITS_TIMED, .value = rank);
    if (monc_wait_for(monitor, condition, ms, rank, site)) {
        RECORD(RESUMES, .value = 0);
        return true;
    }
    remove_waiter(condition, &waiter);
    RECORD(TIMES_OUT, .value = 0);
    return false;
}

void monc_traced_wait(monc_monitor *monitor, monc_condition *condition, monc_rank rank,
                      monc_site site) {
    monc_traced_wait_for(monitor, condition, INFINITY, rank, site);
}

/* Returns whether anybody waits. */
static bool record_signal(enum happening_kind kind, bool all, const monc_monitor *monitor,
                          const monc_condition *condition, monc_site site) {
    int count = 0;
    for (int thread; (all || count == 0) && (thread = remove_waiter(condition, NULL)) >= 0; count++)
        monc_trace_record(site,
                          (struct happening){.kind = kind, .object = monitor, .other = thread});
    if (count == 0) RECORD(SIGNALS_NOBODY, .value = 0);
    return count > 0;
}

/* `before` and `after` are statements that go round the real call; they may test `wakes`. */
#define DEFINE_SIGNAL(name, kind, all, before, after)                                              \
    void monc_traced_##name(monc_monitor *monitor, monc_condition *condition, monc_site site) {    \
        bool wakes MONC_UNUSED = record_signal(HAPPENING_##kind, all, monitor, condition, site);   \
        before;                                                                                    \
        monc_##name(monitor, condition, site);                                                     \
        after;                                                                                     \
    }

#define DEFINE_SIGNALS(suffix, kind, before, after)                                                \
    DEFINE_SIGNAL(signal##suffix, kind, false, before, after)                                      \
    DEFINE_SIGNAL(signal_all##suffix, kind, true, before, after)

DEFINE_SIGNALS(, SIGNALS, if (wakes) RECORD(SUSPENDS, .value = 0),
               if (wakes) RECORD(CONTINUES, .value = 0))
DEFINE_SIGNALS(_leave, SIGNALS, RECORD(LEAVES_SIGNALLING, .value = 0), )
DEFINE_SIGNALS(_no_barging, SIGNALS, , )
DEFINE_SIGNALS(_mesa, SIGNALS_ENTRANT, , )

monc_bool monc_traced_await_for(monc_monitor *monitor, const monc_guard *guard, monc_vars vars,
                                double ms, monc_site site) {
    if (!(ms > 0)) return monc_await_for(monitor, guard, vars, ms, site);
    RECORD(AWAITS, .detail = guard->text);
    if (monc_await_for(monitor, guard, vars, ms, site)) {
        RECORD(GUARD_HOLDS, .detail = guard->text);
        return true;
    }
    RECORD(GUARD_TIMES_OUT, .detail = guard->text);
    return false;
}

void monc_traced_await(monc_monitor *monitor, const monc_guard *guard, monc_vars vars,
                       monc_site site) {
    monc_traced_await_for(monitor, guard, vars, INFINITY, site);
}

_Noreturn void monc_traced_misuse(monc_site site, const char *what) {
    monc_trace_record(site, (struct happening){.kind = HAPPENING_FAILS, .detail = what});
    monc_misuse(site, what);
}

_Noreturn void monc_traced_invariant_failed(monc_site site, const char *text) {
    monc_trace_record(site, (struct happening){.kind = HAPPENING_BREAKS_INVARIANT, .detail = text});
    monc_invariant_failed(site, text);
}
