// Proxy execution is refused wherever a program could tell (rule X3), and --remarks says why.
// RUN: monc translate --remarks %s -o %t.c 2>&1 | FileCheck %s
// RUN: grep -v '^ *//' %t.c | not grep monc_pause
#include <pthread.h>

_Thread_local int mine;
volatile int flag;
void opaque(int *);
_Atomic int ready;
static int is_ready(void) { return ready; }
struct name { char text[8]; } name(void);
static int wrapper(void) { return mine; }

__attribute__((weak)) void replaceable(void) {}
static void configurable(void) {
#ifdef TRACE
    opaque(0);
#endif
}

monitor M {
    int n;
    condition c;

    // CHECK: [[@LINE+1]]:{{.*}}no proxy execution: after it, through 'is_ready', it may spin on an atomic
    entry void a(void) { c.wait(); while (!is_ready()) {} }
    // CHECK: [[@LINE+1]]:{{.*}}through 'wrapper', it uses thread-local 'mine'
    entry void b(void) { c.wait(); n = wrapper(); }
    // CHECK: [[@LINE+1]]:{{.*}}it calls 'pthread_self', whose body is not in view
    entry pthread_t d(void) { c.wait(); return pthread_self(); }
    // CHECK: [[@LINE+1]]:{{.*}}it calls 'opaque', {{.*}} say '#pragma monc any_thread(opaque)'
    entry void before_in_loop(void) { while (n) { opaque(0); c.wait(); } }
    // CHECK: [[@LINE+1]]:{{.*}}it calls 'opaque'
    entry void before_by_goto(void) { again: opaque(0); c.wait(); if (n) goto again; }
    // CHECK: [[@LINE+1]]:{{.*}}the address of 'x' is taken, and it cannot be moved
    entry int e(void) { int x = 0, *p = &x; c.wait(); return *p; }
    // CHECK: [[@LINE+1]]:{{.*}}it uses a volatile object
    entry void spins(void) { c.wait(); while (!flag) {} }
    // CHECK: [[@LINE+1]]:{{.*}}variable length array
    entry int f(int x) { int v[x]; v[0] = 1; c.wait(); return v[0]; }
    // CHECK: [[@LINE+1]]:{{.*}}no entry that calls this function can be finished by proxy
    void helper(void) { c.wait(); }
    // CHECK: [[@LINE+1]]:{{.*}}for the waits of this call: after it, it uses thread-local 'mine'{{$}}
    entry void g(void) { helper(); n = mine; opaque(0); }
    // CHECK: [[@LINE+1]]:{{.*}}through a pointer; {{.*}} say '#pragma monc any_thread(M)'
    entry void calls_back(void (*back)(void)) { c.wait(); back(); }
    // CHECK: [[@LINE+1]]:{{.*}}no proxy execution: after it, through 'descend', it may block
    void descend(int depth) { c.wait(); if (depth) n++; descend(depth - 1); }
    // CHECK: [[@LINE+2]]:{{.*}}no proxy execution
    // CHECK: [[@LINE+1]]:{{.*}}only the waiting thread can evaluate this guard
    entry void h(void) when (n == mine) {}
    // CHECK: [[@LINE+1]]:{{.*}}it calls 'replaceable'
    entry void i(void) { c.wait(); replaceable(); }
    // CHECK: [[@LINE+1]]:{{.*}}through 'configurable', it runs code that depends on an #if
    entry void j(void) { c.wait(); configurable(); }
    // CHECK-COUNT-2: [[@LINE+1]]:{{.*}}its statement may wait more than once
    entry void k(void) { if (!c.wait_for(1) && !c.wait_for(1)) n++; }
    // CHECK: [[@LINE+1]]:{{.*}}in the middle of an expression
    entry int unordered(void) { return n + c.wait_for(1); }
    // CHECK: [[@LINE+1]]:{{.*}}'k' cannot be set aside
    entry int folded(void) { const int k = 4; c.wait(); switch (n) { case k: return 1; } return 0; }
    // CHECK: [[@LINE+1]]:{{.*}}'k' cannot be set aside
    entry int typed(void) { const int k = n; c.wait(); return _Generic(&k, int *: 0, default: 1); }
    // CHECK: [[@LINE+1]]:{{.*}}no entry that calls
    long measure(const char *text, long size) { c.wait(); return *text + size; }
    // CHECK: [[@LINE+1]]:{{.*}}in the middle of an expression
    entry long own_size(void) { long size = measure("", sizeof size); return size; }
    entry long temporary(void) { return measure(name().text, 0); }
    entry void unrolled(void) {
#pragma GCC unroll 2
        // CHECK: [[@LINE+1]]:{{.*}}the body has a #pragma
        for (int i = 0; i < 2; i++) c.wait();
    }
    entry int out_of_scope(void) {
    again:
        // CHECK: [[@LINE+1]]:{{.*}}jumps both backwards and forwards
        if (n) { c.wait(); goto later; }
        int kept = n++;
        goto again;
    later:
        return kept;
    }
    entry void wake(void) { c.signal(); }
}
