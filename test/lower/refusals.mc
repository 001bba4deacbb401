// What C cannot express is an error at its place, never wrong code.
// RUN: not monc translate %s 2>&1 | FileCheck %s --implicit-check-not=error:
typedef shared struct { int a, b; } Pair;

monitor type T {
    int n;
    // CHECK: [[@LINE+1]]:{{.*}} error: 'get' works on one instance of 'T'
    int (*callback)(void) = get;
    int get(void) { return n; }
    entry int f(void) { return n; }
}

// CHECK: [[@LINE+1]]:{{.*}} error: an initialiser that reaches a shared type or a monitor
Pair pairs[2] = {1, 2, 3, 4};
// CHECK: [[@LINE+1]]:{{.*}} error: an initialiser that reaches a shared type or a monitor
struct { T t; int x; } spills = {0, 5};

// CHECK: [[@LINE+1]]:{{.*}} error: 'both' cannot have both an initialiser and initial values
shared struct { int a = 1; } both = {2};

int jumps(int k) {
    // CHECK: [[@LINE+1]]:{{.*}} error: this jumps past the declaration of 't'
    if (k) goto use;
    T t;
use:
    switch (k) {
        T u;
    // CHECK: [[@LINE+1]]:{{.*}} error: this jumps past the declaration of 'u'
    case 1: return u.f();
    }
    return t.f();
}
