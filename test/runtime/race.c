// A program built with ThreadSanitizer against the plain library is silent when it is correct,
// and its races are still reported.
//
// RUN: %scenarios %t -fsanitize=thread %all
// RUN: %t
// RUN: %scenarios %t.race -fsanitize=thread %s
// RUN: not %t.race 2>&1 | FileCheck %s
// RUN: %scenarios %t.race --textbook -fsanitize=thread %s
// RUN: not %t.race 2>&1 | FileCheck %s
// CHECK: ThreadSanitizer: data race
// CHECK: global 'unprotected'
#include "Inputs/support.h"

static monc_monitor monitors[2];
static monc_condition conditions[2];
static int unprotected;

static void use_own_monitor(int index) {
    INSIDE(&monitors[index]) {
        monc_wait_for(&monitors[index], &conditions[index], 1, 0, ON_C);
        unprotected++;
        monc_wait_for(&monitors[index], &conditions[index], 1, 0, ON_C);
    }
}

SCENARIO(different_monitors_order_nothing) {
    start(use_own_monitor, 0);
    start(use_own_monitor, 1);
}
