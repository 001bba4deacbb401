// Invariants are checked after set-up and at each giving-up, and nowhere else.
// RUN: %execute %s
// RUN: %execute --no-tsan --prefix UNCHECKED %s -DNDEBUG
#include <stdio.h>
#ifndef NDEBUG
#include "Inputs/harness.h"
#endif

monitor type Even {
    int value;
    condition turn;
    invariant (value >= 0);
    invariant (value % 2 == 0);

    init (int start) { value = start; }
    destroy { value = 1; }

    entry void add(int amount) { value += amount; }

    entry void odd_in_between(void) {
        add(1);
        turn.signal();
        await (value > 0);
        turn.wait_for(0);
        add(1);
    }

    entry void odd_while_waiting(void) {
        value++;
        turn.wait_for(1);
        value++;
    }

    entry void odd_while_awaiting(void) {
        value++;
        await_for (value == 0, 1);
        value++;
    }

    entry void wait_then_add(int amount) {
        turn.wait();
        value += amount;
    }

    entry void signal_between(int before, int after) when (!turn.empty()) {
        value += before;
        turn.signal();
        value += after;
    }
}

#ifdef NDEBUG
int main(void) {
    Even even;
    even.init(1);
    even.add(2);
    even.odd_while_waiting();
    even.odd_while_awaiting();
    puts("unchecked"); // UNCHECKED: unchecked
}
#else
static Even even;

// CHECK-LABEL: case after_set_up
// CHECK-NEXT: M7-invariants.mc:{{[0-9]+}}: Even{{.*}}value >= 0
static void after_set_up(void) {
    Even other;
    other.init(-2);
}

// CHECK-LABEL: case on_leaving
// CHECK-NEXT: M7-invariants.mc:{{[0-9]+}}: Even{{.*}}value % 2 == 0
static void on_leaving(void) {
    even.add(1);
}

// CHECK-LABEL: case on_waiting
// CHECK-NEXT: value % 2 == 0
static void on_waiting(void) {
    even.odd_while_waiting();
}

// CHECK-LABEL: case on_awaiting
// CHECK-NEXT: value % 2 == 0
static void on_awaiting(void) {
    even.odd_while_awaiting();
}

// CHECK-LABEL: case on_handing_over
// CHECK-NEXT: value % 2 == 0
static void on_handing_over(void) {
    parbegin {
        even.wait_then_add(1);
        even.signal_between(1, 0);
    }
}

// CHECK-LABEL: case when_the_woken_leaves
// CHECK-NEXT: value % 2 == 0
static void when_the_woken_leaves(void) {
    parbegin {
        even.wait_then_add(1);
        even.signal_between(0, 1);
    }
}

int main(void) {
    even.init(0);
    even.odd_in_between();
    EXPECT_ABORT(after_set_up);
    EXPECT_ABORT(on_leaving);
    EXPECT_ABORT(on_waiting);
    EXPECT_ABORT(on_awaiting);
    EXPECT_ABORT(on_handing_over);
    EXPECT_ABORT(when_the_woken_leaves);
    even.destroy();
}
#endif
