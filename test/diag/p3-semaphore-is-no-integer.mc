// RUN: %verify %s
#include <monc/semaphore.h>
semaphore s = 1, forks[2] = {1, 1};
struct gate { binary_semaphore open; } gate;
int plain;
monitor M { semaphore member = 1; }
void by_value(semaphore t); // error: parameter 't' would be a copy, but it is a semaphore
void by_pointer(semaphore *t, semaphore many[]) { P(*t); V(many[1]); }
void f(void) {
    s++; // error: '++' on semaphore 's' is not atomic
    forks[0] -= 1; // error: '-=' on semaphore 'forks[0]'
    if (s > 0) {} // error: semaphore 's' cannot be read or copied
    semaphore t = s; // error: cannot be read or copied
    plain = gate.open; // error: semaphore 'gate.open' cannot be read
    wait(s); // error: the operations on a semaphore are written P(s) and V(s)
    P(plain); // error: 'plain' has type 'int', not 'semaphore'
    s = forks[0] = sizeof s;
    by_pointer(&s, forks);
    if (try_P(gate.open) || P_for(forks[1], 2.5)) V(gate.open);
}
