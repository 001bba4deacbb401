// Rule X1, under both lowerings.
//
// RUN: %scenarios %t.default %s
// RUN: %scenarios %t.textbook --textbook %s
// RUN: ulimit -c 0; for program in %t.default %t.textbook; do \
// RUN:   for name in $(sed -n 's/^SCENARIO(\(.*\)).*/\1/p' %s); do \
// RUN:     %status 134 $program $name 2>&1; done | FileCheck %s || exit; done
#include "Inputs/support.h"

#include <limits.h>
#include <math.h>
#include <monc/semaphore.h>
#include <stdio.h>

static monc_monitor m, other;
static monc_condition c;

static monc_bool is_false(monc_vars vars) {
    return vars != NULL;
}

static const monc_guard never = {is_false, "0", 0, 0, NULL, NULL};

SCENARIO(reentry) {
    // CHECK: printed before
    printf("printed before\n");
    monc_enter(&m, HERE);
    monc_enter(&other, HERE);
    // CHECK-NEXT: misuse.c:[[@LINE+1]]: M: entered again {{.*}}misuse.c:[[@LINE-2]]
    monc_enter(&m, HERE);
}

SCENARIO(wait_in_set_up) {
    monc_enter(&m, HERE);
    monc_begin_set_up(&m, HERE);
    assert(!monc_wait_for(&m, &c, 0, 0, ON_C));
    // CHECK: misuse.c:[[@LINE+1]]: M.c: blocks while the monitor is being set up
    monc_wait(&m, &c, 0, ON_C);
}

SCENARIO(await_in_set_up) {
    monc_enter(&m, HERE);
    monc_begin_set_up(&m, HERE);
    // CHECK: misuse.c:[[@LINE+1]]: M: blocks while the monitor is being set up
    monc_await(&m, &never, NULL, HERE);
}

static void block(int how) {
    monc_enter(&m, HERE);
    if (how == 'w') monc_wait(&m, &c, 0, ON_C);
    if (how == 'a') monc_await(&m, &never, NULL, HERE);
}

static void destroy_beside(int how) {
    if (how != 'e') start_until_blocked(block, how);
    monc_enter(&m, HERE);
    if (how == 'e') start_until_blocked(block, how);
    // CHECK-COUNT-3: misuse.c:[[@LINE+1]]: M: destroyed while a thread is still waiting in it
    monc_leave_destroyed(&m, HERE);
}

SCENARIO(destroy_with_waiter) {
    destroy_beside('w');
}

SCENARIO(destroy_with_awaiter) {
    destroy_beside('a');
}

SCENARIO(destroy_with_entrant) {
    destroy_beside('e');
}

SCENARIO(min_rank_of_nobody) {
    // CHECK: misuse.c:[[@LINE+1]]: M.c: min_rank() of a condition on which nobody waits
    INSIDE(&m) monc_min_rank(&c, ON_C);
}

SCENARIO(limit_is_not_a_number) {
    // CHECK: misuse.c:[[@LINE+1]]: M.c: the time limit is not a number
    INSIDE(&m) monc_wait_for(&m, &c, NAN, 0, ON_C);
}

SCENARIO(false_invariant) {
    // CHECK: misuse.c:[[@LINE+1]]: M: invariant failed: count >= 0
    monc_invariant_failed(HERE, "count >= 0");
}

SCENARIO(negative_semaphore) {
    semaphore s = -1;
    // CHECK: misuse.c:[[@LINE+1]]: s: the semaphore's value is negative
    P(s);
}

SCENARIO(negative_semaphore_that_looks_waited_on) {
    semaphore s = -32767;
    // CHECK: misuse.c:[[@LINE+1]]: s: the semaphore's value is negative
    V(s);
}

SCENARIO(binary_semaphore_above_one) {
    binary_semaphore b = 2;
    // CHECK: misuse.c:[[@LINE+1]]: b: the binary semaphore's value is above 1
    P(b);
}

SCENARIO(semaphore_overflow) {
    semaphore s = INT_MAX;
    // CHECK: misuse.c:[[@LINE+1]]: s: the semaphore's value is too large
    V(s);
}
