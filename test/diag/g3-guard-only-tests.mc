// RUN: %verify %s
#include <monc/semaphore.h>
#include <string.h>
int calls;
semaphore s;
shared int v;
monitor Other {
    entry int get(void) { return 1; }
}
int counted(void) { return ++calls; } // note: 'counted' changes 'calls' here
int indirect(int n) { return n ? indirect(n - 1) : counted(); } // note: 'indirect' calls 'counted' here
int through(int *p) { return *p = 1; }
int locks(void) { region v { return v; } }
int remembers(void) { static int last; return last++; }
int sum(const int *p, int n) {
    struct { int total, copy[2]; } own = {0};
    int *cursor = own.copy;
    *cursor++ = 1;
    while (n--) own.total += *p++;
    return own.total;
}
monitor M {
    int n, slot[4];
    char name[8];
    condition c;
    entry int size(void) { return n; }
    entry int take(void) when (n > 0) { return n; }
    entry void a(void) when (n = 0) {} // error: a guard must only test, but this one changes 'n' // note: write '=='
    entry void b(int x) {
        await (x++ > n); // error: changes 'x'
        await (c.wait_for(1)); // error: but this one waits
        await ((c.signal(), n)); // error: but this one signals
        await (Other.get() > n); // error: enters monitor 'Other'
        await (try_P(s)); // error: operates on a semaphore
        await (indirect(n)); // error: calls 'indirect', which changes 'calls'
        await (through(&n)); // error: calls 'through', which changes '*p'
        await (locks() > n); // error: calls 'locks', which locks 'v'
        await (remembers() > n); // error: changes 'last'
        await (take() > 1); // error: calls 'take', which waits
        await (sum(slot, 4) > size() && c.empty() && strlen(name) > sizeof(x++));
        await (({ int twice = n; twice *= 2; twice > x; }));
        await_for(n > 0, x++);
    }
    invariant (n-- >= 0); // error: an invariant must only test, but this one changes 'n'
    invariant (counted()); // error: an invariant must only test, but this one calls 'counted'
    invariant (sum(slot, 4) >= 0);
}
void f(void) {
    region v when (--v) {} // error: changes 'v'
}
