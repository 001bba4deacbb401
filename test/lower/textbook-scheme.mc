// --textbook shows the semaphores and their counters, and only the parts that the program uses.
// RUN: monc translate --textbook --no-lines %s | grep -v '^ *//' | FileCheck %s \
// RUN:   --implicit-check-not=guard --implicit-check-not=invariant --implicit-check-not=deadline \
// RUN:   --implicit-check-not=mesa --implicit-check-not=pause --implicit-check-not=set_up

// CHECK: monc_mutex mutex;
// CHECK: monc_sem urgent;
// CHECK: int urgent_count;
// CHECK: int wait_count;
// CHECK: if (m->urgent_count > 0)
// CHECK-NEXT: monc_V(&m->urgent);
// CHECK-NEXT: else
// CHECK-NEXT: monc_V(&m->mutex);
// CHECK-LABEL: static void monc_wait(
// CHECK: c->wait_count++;
// CHECK: monc_P(&c->sem);
// CHECK-NEXT: c->wait_count--;
// CHECK-NOT: static void monc_signal(
// CHECK-LABEL: static void monc_signal_leave(
monitor Lock {
    int held;
    condition released;

    entry void take(void) {
        if (held) released.wait();
        held = 1;
    }
    // CHECK-LABEL: void Lock_give(void) {
    // CHECK: monc_signal_leave(
    // CHECK-NEXT: }
    entry void give(void) {
        held = 0;
        released.signal();
    }
}
