// Proxy execution is refused wherever a program could tell (rule X3), and --remarks says why.
// RUN: monc translate --remarks %s -o %t.c 2>&1 | FileCheck %s
// RUN: grep -v '^ *//' %t.c | not grep monc_pause
#include <errno.h>
#include <pthread.h>

_Thread_local int mine;
volatile int flag;
void opaque(int *);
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

    // CHECK: [[@LINE+1]]:{{.*}}no proxy execution: after it, it uses errno
    entry void a(void) { c.wait(); errno = 1; }
    // CHECK: [[@LINE+1]]:{{.*}}through 'wrapper', it uses thread-local 'mine'
    entry void b(void) { c.wait(); n = wrapper(); }
    // CHECK: [[@LINE+1]]:{{.*}}it calls 'pthread_self', whose body is not in view
    entry pthread_t d(void) { c.wait(); return pthread_self(); }
    // CHECK: [[@LINE+1]]:{{.*}}it calls 'opaque'
    entry void before_in_loop(void) { while (n) { opaque(0); c.wait(); } }
    // CHECK: [[@LINE+1]]:{{.*}}it calls 'opaque'
    entry void before_by_goto(void) { again: opaque(0); c.wait(); if (n) goto again; }
    // CHECK: [[@LINE+1]]:{{.*}}the address of 'x' is taken
    entry int e(int x) { opaque(&x); c.wait(); return x; }
    // CHECK: [[@LINE+1]]:{{.*}}volatile or atomic
    entry void spins(void) { c.wait(); while (!flag) {} }
    // CHECK: [[@LINE+1]]:{{.*}}variable length array
    entry int f(int x) { int v[x]; v[0] = 1; c.wait(); return v[0]; }
    // CHECK: [[@LINE+1]]:{{.*}}the wait is not in the entry itself
    void helper(void) { c.wait(); }
    // CHECK: [[@LINE+1]]:{{.*}}through 'helper', it may block
    entry void g(void) { c.wait(); helper(); }
    // CHECK: [[@LINE+2]]:{{.*}}no proxy execution
    // CHECK: [[@LINE+1]]:{{.*}}only the waiting thread can evaluate this guard
    entry void h(void) when (n == mine) {}
    // CHECK: [[@LINE+1]]:{{.*}}it calls 'replaceable'
    entry void i(void) { c.wait(); replaceable(); }
    // CHECK: [[@LINE+1]]:{{.*}}through 'configurable', it runs code that depends on an #if
    entry void j(void) { c.wait(); configurable(); }
    // CHECK: [[@LINE+2]]:{{.*}}another wait or signal has to block
    // CHECK: [[@LINE+1]]:{{.*}}in the middle of an expression
    entry void k(void) { if (!c.wait_for(1) && !c.wait_for(1)) n++; }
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
