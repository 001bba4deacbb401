// The gdb script shows who is inside and who waits where, under both lowerings.
//
// RUN: for lowering in -O2 --textbook; do %scenarios %t $lowering %s && \
// RUN:   gdb -nx -batch -ex 'source %root/runtime/monc-gdb.py' -ex 'info monitors' -ex run \
// RUN:     -ex 'info monitors' %t 2>&1 | FileCheck %s || exit; done
//
// CHECK: The program is not running.
#include "Inputs/support.h"

#include <monc/semaphore.h>
#include <signal.h>

static monc_monitor m;
static monc_condition c;
static semaphore units;

static monc_bool is_false(monc_vars vars) {
    return vars != NULL;
}

// CHECK:      monitor at 0x
// CHECK-NEXT:   thread 1 is inside Buffer.put, entered at {{.*}}gdb.c:[[@LINE+18]]
// CHECK-NEXT:   thread 2 waits on Buffer.not_empty at {{.*}}gdb.c:[[@LINE+9]]
// CHECK-NEXT:   thread 3 waits in Buffer until (count > 1) at {{.*}}gdb.c:[[@LINE+9]]
// CHECK-NEXT:   thread 5 waits to enter Buffer.déposer at {{.*}}gdb.c:[[@LINE+6]]
// CHECK-NEXT: outside monitors:
// CHECK-NEXT:   thread 4 waits on semaphore units at {{.*}}gdb.c:[[@LINE+3]]
static void block(int how) {
    static const monc_guard never = {is_false, "count > 1", 0, 0, NULL, NULL};
    if (how == 's') P(units);
    monc_enter(&m, MONC_AT("Buffer.déposer"));
    if (how == 'w') monc_wait(&m, &c, 0, MONC_AT("Buffer.not_empty"));
    if (how == 'a') monc_await(&m, &never, NULL, MONC_AT("Buffer"));
}

SCENARIO(stop_with_every_kind_of_waiter) {
    start_until_blocked(block, 'w');
    start_until_blocked(block, 'a');
    start_until_blocked(block, 's');
    monc_enter(&m, MONC_AT("Buffer.put"));
    start_until_blocked(block, 'e');
    raise(SIGTRAP);
}
