// A signal is merged with leaving exactly where rule C2 says, in both lowerings.
// RUN: monc translate --no-lines %s | grep -v '^ *//' | FileCheck %s
// RUN: monc translate --no-lines --textbook %s | grep -v '^ *//' | FileCheck %s
void keep(int *);

monitor M {
    int n;
    condition c;

    // CHECK-LABEL: int M_local(int x) {
    // CHECK: monc_signal_leave(monc_end_stay(
    entry int local(int x) { c.signal(); return x; }

    // CHECK-LABEL: void M_branches(int x) {
    // CHECK: monc_signal_leave(
    // CHECK: monc_signal_all_leave(
    entry void branches(int x) {
        switch (x) {
        case 0: c.signal(); break;
        default: if (x > 1) c.signal_all();
        }
    }

    // CHECK-LABEL: int M_state(void) {
    // CHECK: monc_signal(
    entry int state(void) { c.signal(); return n; }

    // CHECK-LABEL: int M_computed(int x) {
    // CHECK: monc_signal(
    entry int computed(int x) { c.signal(); return x + 1; }

    // CHECK-LABEL: int M_exposed(int x) {
    // CHECK: monc_signal(
    entry int exposed(int x) { keep(&x); c.signal(); return x; }

    // CHECK-LABEL: void M_loop(void) {
    // CHECK: monc_signal(
    entry void loop(void) { while (n--) c.signal(); }

    // CHECK-LABEL: void monc_M__wake(void) {
    // CHECK: monc_signal(
    void wake(void) { c.signal(); }
}
