// Each misuse names its place and its object, and aborts.
// RUN: %execute %s
#include "Inputs/harness.h"
#include <math.h>
#include <monc/semaphore.h>

static void call_back(void);

monitor Loop {
    condition queue;
    entry void again(void) { call_back(); }
    entry void nothing(void) { queue.signal(); }

    // CHECK-LABEL: case rank_of_nobody
    // CHECK-NEXT: X1-misuse.mc:[[#@LINE+1]]: Loop.queue: {{.+}}
    entry long long first_rank(void) { return queue.min_rank(); }

    // CHECK-LABEL: case limit_is_not_a_number
    // CHECK-NEXT: X1-misuse.mc:[[#@LINE+1]]: Loop.queue: {{.*}}not a number
    entry bool sleep(double ms) { return queue.wait_for(ms); }
}

static void rank_of_nobody(void) {
    Loop.first_rank();
}

static void limit_is_not_a_number(void) {
    Loop.sleep(NAN);
}

static void (*volatile other_road)(void) = Loop_nothing;

static void call_back(void) {
    other_road();
}

// CHECK-LABEL: case comes_back_in
// CHECK-NEXT: X1-misuse.mc:{{[0-9]+}}: Loop.nothing: {{.+}}
static void comes_back_in(void) {
    Loop.again();
}

monitor Early {
    int ready;
    // CHECK-LABEL: case blocks_in_set_up
    // CHECK-NEXT: X1-misuse.mc:[[#@LINE+1]]: Early{{.*}}: {{.+}}
    entry void until_ready(void) { await (ready); }
    entry void start(void) { ready = 1; }
    init { until_ready(); }
}

static void blocks_in_set_up(void) {
    Early.start();
}

monitor type Box {
    int size, waiters;
    condition never;
    init (int wanted) { size = wanted; }
    entry void on_condition(void) { waiters++; never.wait(); } // monc: allow monc-never-signalled
    entry void on_guard(void) { waiters++; await (size < 0); }
    entry void until_waiter(void) when (waiters > 0) {}
}

// CHECK-LABEL: case entry_before_init
// CHECK-NEXT: X1-misuse.mc:{{[0-9]+}}: Box{{.*}}init
static void entry_before_init(void) {
    Box box;
    box.until_waiter();
}

static void destroy_with_waiter(bool on_guard) {
    Box box;
    box.init(1);
    parbegin {
        if (on_guard) box.on_guard(); else box.on_condition();
        { box.until_waiter(); box.destroy(); }
    }
}

// CHECK-LABEL: case destroyed_under_a_wait
// CHECK-NEXT: X1-misuse.mc:{{[0-9]+}}: Box{{.*}}wait
static void destroyed_under_a_wait(void) {
    destroy_with_waiter(false);
}

// CHECK-LABEL: case destroyed_under_a_guard
// CHECK-NEXT: X1-misuse.mc:{{[0-9]+}}: Box{{.*}}wait
static void destroyed_under_a_guard(void) {
    destroy_with_waiter(true);
}

typedef shared int Cell;

static void nests_on_one_object(void) {
    Cell cells[2];
    int i = 0, j = getpid() < 0;
    // CHECK-LABEL: case nests_on_one_object
    // CHECK-NEXT: X1-misuse.mc:[[#@LINE+2]]: cells[j]: {{.+}}
    region cells[i] {
        region cells[j] { cells[j]++; }
    }
}

static void negative_semaphore(void) {
    semaphore debt = 0;
    debt = -getpid();
    // CHECK-LABEL: case negative_semaphore
    // CHECK-NEXT: X1-misuse.mc:[[#@LINE+1]]: debt: {{.*}}negative
    V(debt);
}

int main(void) {
    EXPECT_ABORT(rank_of_nobody);
    EXPECT_ABORT(limit_is_not_a_number);
    EXPECT_ABORT(comes_back_in);
    EXPECT_ABORT(blocks_in_set_up);
    EXPECT_ABORT(entry_before_init);
    EXPECT_ABORT(destroyed_under_a_wait);
    EXPECT_ABORT(destroyed_under_a_guard);
    EXPECT_ABORT(nests_on_one_object);
    EXPECT_ABORT(negative_semaphore);
}
