// RUN: %verify %s
#include <pthread.h>
#include <semaphore.h>
int A_get; // note: the name is taken here
#define A_put 1
int A_size(void);
double A_other(void);
monitor A {
    entry int get(void) { return 0; } // error: 'A_get', but that name is taken by a declaration
    entry void put(void) {} // error: taken by a macro
    entry int other(void) { return 0; } // error: taken by a declaration
    entry int size(void) { return 0; }
    entry void b_c(void) {}
}
monitor A_b {
    entry void c(void) {} // error: 'A_b_c', but that name is taken by another monitor
}
monitor sem {
    entry void post(void) {} // error: 'sem_post', but that name is taken by a system header
    entry void up(void) {}
}
monitor type pthread_mutex { int n; } // error: taken by a system header
monitor Hygiene {
    int monc_lock; // error: 'monc_lock' could clash with generated C
    int lock, monc;
    entry void f(void) { int monc_result; } // error: 'monc_result' could clash
    entry void g(void) {}
}
void hides(void) { int Hygiene_g; Hygiene.g(); } // error: 'Hygiene_g' hides
void harmless(void) { int Hygiene_g; }
