// RUN: %verify %s
#include <stdatomic.h>
int flag;
atomic_int stop;
int outside(void) { return flag; }
int positive(const int *p) { return *p > 0; }
shared int v, w;
monitor M {
    int n;
    condition c;
    struct waiter { int granted; } *first;
    int ready(void) { return n > 0; }
    int indirect(void) { return ready(); }
    entry void dead(int x) when (x > 0) { // warning: this guard reads nothing that 'M' protects
        await (flag); // warning: [-Wmonc-dead-guard]
        await (outside()); // warning: reads nothing
        await (atomic_load(&stop)); // warning: reads nothing
        await (sizeof n > x); // warning: reads nothing
    }
    entry void alive(struct waiter *other) {
        await (n > 0 || flag);
        await (indirect());
        await (c.empty());
        await (positive(&n));
        await (other->granted);
        struct waiter me = {0};
        first = &me;
        await (me.granted);
        static int calls;
        await (calls > 1);
        await_for(0, 5);
    }
}
void f(void) {
    int go = 0;
    parbegin { go = 1; region v when (go) {} } // warning: reads nothing
    region v when (flag) {} // warning: reads nothing that 'v' protects
    region v { region w when (v > 0) {} } // warning: that 'w' protects // warning: nested-wait
    region v when (positive(&v)) { int *p = &v; await (*p); }
}
