// Deadlock reports. The runs mostly sleep, so they go side by side.
//
// RUN: %scenarios %t.default %s
// RUN: %scenarios %t.textbook --textbook %s
// RUN: %scenarios %t.tsan -fsanitize=thread %s
// RUN: ulimit -c 0; export MONC_DEADLOCK=1; jobs=; \
// RUN: for program in %t.default %t.textbook %t.tsan; do \
// RUN:   for name in cycle queues joins; do \
// RUN:     %status 134 $program $name 2>&1 | FileCheck %s --check-prefix=${name^^} & \
// RUN:     jobs+=" $!"; done; \
// RUN:   for name in sleeping reading timed; do $program $name & jobs+=" $!"; done; \
// RUN: done; \
// RUN: %t.default short_joins & jobs+=" $!"; \
// RUN: %status 134 %t.default signalled_in_time & jobs+=" $!"; \
// RUN: %status 134 %t.textbook signalled_in_time & jobs+=" $!"; \
// RUN: %t.default computing & jobs+=" $!"; \
// RUN: %status 134 %t.default main_has_exited & jobs+=" $!"; \
// RUN: MONC_DEADLOCK=0 %status 124 timeout 1.5 %t.default cycle & jobs+=" $!"; \
// RUN: for job in $jobs; do wait $job || exit; done
#include "Inputs/support.h"

#include <monc/semaphore.h>
#include <stdio.h>
#include <threads.h>

static monc_monitor a, b;
static monc_condition c;
static semaphore s;

static void take_b_then_a(int unused) {
    (void)unused;
    monc_enter(&b, MONC_AT("B.first"));
    monc_enter(&a, MONC_AT("A.second"));
}

// CYCLE:      deadlock
// CYCLE-NEXT: deadlock.c:[[@LINE+8]]: thread 1 waits to enter B.second, which thread 2 holds
// CYCLE-NEXT:   it holds A.first, entered at {{.*}}deadlock.c:[[@LINE+5]]
// CYCLE-NEXT: deadlock.c:[[@LINE-6]]: thread 2 waits to enter A.second, which thread 1 holds
// CYCLE-NEXT:   it holds B.first
// CYCLE-NEXT: cycle: thread 1 -> thread 2 -> thread 1
SCENARIO(cycle) {
    monc_enter(&a, MONC_AT("A.first"));
    start_until_blocked(take_b_then_a, 0);
    monc_enter(&b, MONC_AT("B.second"));
}

static monc_bool is_false(monc_vars vars) {
    return vars != NULL;
}

static void await_never(int unused) {
    static const monc_guard never = {is_false, "count > 0", 0, 0, NULL, NULL};
    (void)unused;
    INSIDE(&a) monc_await(&a, &never, NULL, HERE);
}

static void wait_nested(int unused) {
    (void)unused;
    monc_enter(&b, MONC_AT("outer"));
    INSIDE(&a) monc_wait(&a, &c, 0, ON_C);
}

static void take_unit(monc_vars vars) {
    (void)vars;
    P(s);
}

// QUEUES:      deadlock
// QUEUES-NEXT: thread 1 waits in M until (count > 0){{$}}
// QUEUES-NEXT: thread 2 waits on M.c{{$}}
// QUEUES-NEXT:   it holds outer
// QUEUES-DAG:  waits on semaphore s
// QUEUES-DAG:  waits for the branches of parbegin
// QUEUES-NOT:  cycle
SCENARIO(queues) {
    start_until_blocked(await_never, 0);
    start_until_blocked(wait_nested, 0);
    monc_team team = {0};
    monc_fork(&team, take_unit, NULL, 0, NULL, 0, MONC_AT("parbegin"));
    monc_join(&team, MONC_AT("parbegin"));
}

static void *enter_a(void *unused) {
    monc_enter(&a, HERE);
    return unused;
}

static void join_entrant(int unused) {
    (void)unused;
    thrd_t entrant; /* the same as pthread_t; ThreadSanitizer does not know thrd_create */
    pthread_create(&entrant, NULL, enter_a, NULL);
    thrd_join(entrant, NULL);
}

// JOINS:      deadlock
// JOINS-NEXT: thread 1 waits to join another thread
// JOINS-NEXT:   it holds M
// JOINS-NEXT: thread 2 waits to enter M, which thread 1 holds
// JOINS-NEXT: 1 other thread waits to join a thread
SCENARIO(joins) {
    monc_enter(&a, HERE);
    start(join_entrant, 0);
}

SCENARIO(main_has_exited) {
    start(await_never, 0);
    pthread_exit(NULL);
}

static void wait_with_long_limit(int unused) {
    (void)unused;
    INSIDE(&a) monc_wait_for(&a, &c, 1e9, 0, ON_C);
}

SCENARIO(signalled_in_time) {
    start_until_blocked(wait_with_long_limit, 0);
    monc_enter(&a, HERE);
    monc_signal_no_barging(&a, &c, ON_C);
    P(s);
}

/* In the rest, one thread keeps the others blocked for longer than a report takes. */
enum { LONG_MS = 1300 };

static void take(int unused) {
    (void)unused;
    P(s);
}

static void give_late(int how) {
    double end = now_ms() + LONG_MS;
    if (how == 'c')
        while (now_ms() < end) continue;
    if (how == 's') pass_time_until(end);
    if (how == 't') INSIDE(&a) monc_wait_for(&a, &c, LONG_MS, 0, ON_C);
    if (how == 'r') {
        FILE *slow = popen("sleep 1.3", "r"); // NOLINT(cert-env33-c)
        assert(slow && getc(slow) == EOF && pclose(slow) == 0);
    }
    V(s);
}

static void block_beside(int how) {
    start(take, 0);
    start(give_late, how);
}

SCENARIO(sleeping) {
    block_beside('s');
}

SCENARIO(computing) {
    block_beside('c');
}

SCENARIO(reading) {
    block_beside('r');
}

SCENARIO(timed) {
    block_beside('t');
}

static void *nap(void *unused) {
    pass_time_until(now_ms() + 1);
    return unused;
}

SCENARIO(short_joins) {
    start(take, 0);
    for (double end = now_ms() + LONG_MS; now_ms() < end;) {
        pthread_t job;
        pthread_create(&job, NULL, nap, NULL);
        pthread_join(job, NULL);
    }
    V(s);
}
