// RUN: %execute %s
// RUN: MONC_CC=clang monc cc %s -o %t && %t | FileCheck %s
#include <stdio.h>
#define LIMIT 3
#define BAIL(x) return x
#define BUMP() (count++)
#define FIELD(name) slot_##name
#define NAMED(x) printf("%s=%d\n", #x, x)
#define LOG(format, ...) printf(format "\n" __VA_OPT__(, ) __VA_ARGS__)
#define GETTER(name) entry int get_##name(void) { return FIELD(name); }
#define LOCKED(v) region v
#define UNIQUE2(n) unique_##n
#define UNIQUE(n) UNIQUE2(n)
#define QUIETLY(s) _Pragma("GCC diagnostic push") s _Pragma("GCC diagnostic pop")
#define MAX(a, b) ((a) > (b) ? (a) : (b))
static int count = 100, level = 1;
#define level (level + count)

monitor M {
    int count, slot_a = 7;
    GETTER(a)
    entry int bump(void) when (count < LIMIT) {
        __attribute__((unused)) int UNIQUE(__COUNTER__) = count, UNIQUE(__LINE__) = count;
        QUIETLY(BUMP();)
        NAMED(count);
        LOG("%d", MAX(
#ifdef NEVER
            1000,
#else
            count,
#endif
            level));
        BAIL(count);
    }
}

shared int v;
static int leave(void) {
    LOCKED(v) { BAIL(++v); }
}

int main(void) {
    BUMP();
    M.bump();
    // CHECK: count=1
    // CHECK-NEXT: 2
    NAMED(M.get_a());
    // CHECK-NEXT: M.get_a()=7
    leave();
    LOG("%d %d %d", leave(), count, level);
    // CHECK-NEXT: 2 101 102
#define monitor int
#define region
    monitor region plain = 4;
    LOG("%d", plain);
    // CHECK-NEXT: 4
}
