// What the runtime must not ask of the system.
//
// RUN: %scenarios %t %s -Wl,--wrap=syscall,--wrap=sched_yield,--wrap=clock_gettime \
// RUN:   -Wl,--wrap=malloc,--wrap=calloc,--wrap=pthread_cond_wait,--wrap=pthread_cond_signal
// RUN: %t
#include "Inputs/support.h"

#include <monc/semaphore.h>
#include <time.h>

static _Thread_local int system_calls, allocations;

#define COUNT(counter, result, name, parameters, arguments)                                        \
    result __real_##name parameters;                                                               \
    result __wrap_##name parameters {                                                              \
        (counter)++;                                                                               \
        return __real_##name arguments;                                                            \
    }

// NOLINTBEGIN(bugprone-macro-parentheses)
COUNT(system_calls, long, syscall, (long n, long a, long b, long c, long d), (n, a, b, c, d))
COUNT(system_calls, int, sched_yield, (void), ())
COUNT(system_calls, int, pthread_cond_wait, (void *c, void *m), (c, m))
COUNT(system_calls, int, pthread_cond_signal, (void *c), (c))
COUNT(allocations, void *, malloc, (size_t size), (size))
COUNT(allocations, void *, calloc, (size_t count, size_t size), (count, size))
// NOLINTEND(bugprone-macro-parentheses)

int __real_clock_gettime(clockid_t clock, struct timespec *now);

/* A time limit that never reads the wall clock cannot be moved by it. */
int __wrap_clock_gettime(clockid_t clock, struct timespec *now) {
    assert(clock == CLOCK_MONOTONIC);
    return __real_clock_gettime(clock, now);
}

static monc_monitor m, inner;
static monc_condition c;
static semaphore s;

static void work_alone(int unused) {
    (void)unused;
    for (int i = 0; i < 3; i++) {
        INSIDE(&m) INSIDE(&inner) monc_signal(&inner, &c, ON_C);
        V(s);
        P(s);
    }
    assert(system_calls == 0 && allocations == 0);
}

SCENARIO(no_system_call_without_contention) {
    start(work_alone, 0);
}

static monc_bool is_false(monc_vars vars) {
    return vars != NULL;
}

static void wait_in_every_way(int unused) {
    static const monc_guard never = {is_false, "0", 0, 0, NULL, NULL};
    (void)unused;
    INSIDE(&m) {
        monc_wait_for(&m, &c, 1, 5, ON_C);
        monc_await_for(&m, &never, NULL, 1, HERE);
        P_for(s, 1);
    }
    assert(system_calls > 0 && allocations == 0);
}

SCENARIO(no_allocation_while_waiting) {
    INSIDE(&m) start_until_blocked(wait_in_every_way, 0);
}
