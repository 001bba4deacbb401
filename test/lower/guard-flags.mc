// What a guard tells the runtime it may skip, and what each body tells it that it wrote.
// RUN: monc translate --no-lines %s | grep -v '^ *//' | FileCheck %s
void opaque(void);
int global;

monitor M {
    int a, b, exposed;
    condition c;

    // CHECK-LABEL: void M_write_b(void) {
    // CHECK: monc_leave_wrote(&M.monc_lock, 0x2,
    entry void write_b(void) { b++; }
    void set_a(void) { a = 1; }
    // CHECK-LABEL: void M_write_both(void) {
    // CHECK: monc_leave_wrote(&M.monc_lock, 0x3,
    entry void write_both(void) { set_a(); b++; }
    entry int *leak(void) { return &exposed; } // monc: allow monc-escape

    entry void waits(int me, int *p) {
        // CHECK: "a > 0", MONC_GUARD_COMMON | MONC_GUARD_TRACKED, 0x1, 0, 0}
        await (a > 0);
        // CHECK: "a + b > me", MONC_GUARD_TRACKED, 0x3, 0, 0}
        await (a + b > me);
        // CHECK: "me == b", MONC_GUARD_TRACKED, 0x2, monc_guard_3_state, monc_guard_3_wanted}
        await (me == b);
        // CHECK: "a == global", MONC_GUARD_COMMON, 0, 0, 0}
        await (a == global);
        // CHECK: "a == *p", 0, 0, 0, 0}
        await (a == *p);
        // CHECK: "exposed", MONC_GUARD_COMMON, 0, 0, 0}
        await (exposed);
        // CHECK: "c.empty()", MONC_GUARD_COMMON, 0, 0, 0}
        await (c.empty());
        opaque();
    }
}

shared struct { int x, y; } v;

// CHECK-LABEL: void regions(int *p) {
void regions(int *p) {
    // CHECK: monc_leave_wrote(&monc_lock_v, 0x2,
    region v { y = 1; }
    // CHECK: monc_leave(&monc_lock_v,
    region v { *p = 1; }
    // CHECK: monc_leave(&monc_lock_v,
    region v when (x) { opaque(); }
}

typedef shared struct { int need; } Job;

// Each waiter has another job, so each must be tested.
// CHECK: "x >= need", 0, 0, 0, 0}
void outer_object(Job *job) { region *job { region v when (x >= need) { opaque(); } } }

monitor Complex {
    _Complex double z;
    entry void wait(void) when (z != 0) { opaque(); }
    // CHECK-LABEL: void Complex_set(void) {
    // CHECK: monc_leave(
    entry void set(void) { __real__ z = 1; }
}
