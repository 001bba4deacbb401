// RUN: %verify %s
#include <monc/semaphore.h>
#include <signal.h>
#include <sys/wait.h>
monitor Buffer { // note: sets itself up // note: write 'monitor type Buffer'
    int count;
    condition ready;
    entry void put(void) {}
    entry void a(void) { wait(ready); } // error: an operation on a condition is written 'ready.wait()'
    entry void b(void) { signal(ready); } // error: is written 'ready.signal()'
    entry void c(void) { await (ready); } // error: 'await' takes a test of the state
    entry void d(void) { if (ready) {} } // error: it has no value to test or set
    entry void e(void) { redy.wait(); } // error: did you mean 'ready'?
    entry void f(void) { count.wait(); } // error: 'count' is not a condition
    entry void g(void) { this->count++; } // error: there is no 'this'
    entry void h(void) { self->count++; } // error: only a monitor type has 'self'
    entry void i(void) { bool busy = false; } // error: 'bool' needs #include <stdbool.h>
    entry void j(void) { for (int k 0; k < 2; k++) {} } // error: expected ';'
}
monitor type Queue { entry void put(void) {} }
shared struct { long sum; } total;
semaphore s;
void a(void) { Buffer.putt(); } // error: has no entry 'putt'; did you mean 'put'?
void b(void) { Buffer.init(); } // error: has no entry 'init'
void c(void) { parbegin { count++; } } // error: 'count' is private to monitor 'Buffer'
void d(void) { parbegin { sum++; } } // error: 'sum' is a field of shared 'total'
void e(void) { region totl { sum++; sum--; } } // error: did you mean 'total'?
void f(void) { Queue.put(); } // error: 'Queue' is a monitor type
void g(void) { parbegin { Buffer other; } } // error: 'Buffer' is a single instance, not a type
void h(void) { parbegin { P(&s); } } // error: P takes the semaphore itself
void i(void) { s.wait(); } // error: the operations on a semaphore are written P(s) and V(s)
