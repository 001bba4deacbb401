// What a guard tells the runtime it may skip, and what each body tells it that it wrote.
// RUN: monc translate --no-lines %s | grep -v '^ *//' | FileCheck %s
// RUN: monc translate --no-lines %s | grep -v '^ *//' | FileCheck --check-prefix=GUARD %s
void opaque(void);
int global;

monitor M {
    int a, b, exposed;
    condition c;

    // CHECK-LABEL: void M_write_b(void) {
    // CHECK: MONC_ENTER_TO_WRITE(monc_inside, &M.monc_lock, 0x2,
    entry void write_b(void) { b++; }
    void set_a(void) { a = 1; }
    // CHECK-LABEL: void M_write_both(void) {
    // CHECK: MONC_ENTER_TO_WRITE(monc_inside, &M.monc_lock, 0x3,
    entry void write_both(void) { set_a(); b++; }
    entry int *leak(void) { return &exposed; } // monc: allow monc-escape

    entry void waits(int me, int *p) {
        // GUARD: "a > 0", MONC_GUARD_COMMON | MONC_GUARD_TRACKED, 0x1, 0, 0}
        await (a > 0);
        // GUARD: "a + b > me", MONC_GUARD_TRACKED, 0x3, 0, 0}
        await (a + b > me);
        // GUARD: "me == b", MONC_GUARD_TRACKED, 0x2, monc_guard_3_state, monc_guard_3_wanted}
        await (me == b);
        // GUARD: "a == global", MONC_GUARD_COMMON, 0, 0, 0}
        await (a == global);
        // GUARD: "a == *p", 0, 0, 0, 0}
        await (a == *p);
        // GUARD: "exposed", MONC_GUARD_COMMON, 0, 0, 0}
        await (exposed);
        // GUARD: "c.empty()", MONC_GUARD_COMMON, 0, 0, 0}
        await (c.empty());
        opaque();
    }
}

shared struct { int x, y; } v;

// CHECK-LABEL: void regions(int *p) {
void regions(int *p) {
    // CHECK: MONC_ENTER_TO_WRITE(monc_inside, &monc_lock_v, 0x2,
    region v { y = 1; }
    // CHECK: MONC_ENTER_UNTIL_EXIT(monc_inside, &monc_lock_v,
    region v { *p = 1; }
    // CHECK: MONC_ENTER_UNTIL_EXIT(monc_inside, &monc_lock_v,
    region v when (x) { opaque(); }
}

typedef shared struct { int need; } Job;

// Each waiter has another job, so each must be tested.
// GUARD: "x >= need", 0, 0, 0, 0}
void outer_object(Job *job) { region *job { region v when (x >= need) { opaque(); } } }

monitor Complex {
    _Complex double z;
    entry void wait(void) when (z != 0) { opaque(); }
    // CHECK-LABEL: void Complex_set(void) {
    // CHECK: MONC_ENTER_TO_WRITE(monc_inside, &Complex.monc_lock, 0x1,
    entry void set(void) { __real__ z = 1; }
}
