/* A reusable barrier, opened by a chain of signals.
 *
 * The last to arrive wakes one waiter, who wakes the next, and so on. Under Hoare's discipline no
 * newcomer gets in before the chain ends, so a fast thread cannot slip through twice. Under
 * Mesa's it could: see barrier_mesa.mc. */
#include <assert.h>
#include <stdbool.h>
#include <stdio.h>

enum { THREADS = 3, ROUNDS = 2 };

monitor Barrier {
    int arrived;
    condition lifted;
    invariant (0 <= arrived && arrived <= THREADS);

    entry void cross(void) {
        if (++arrived < THREADS) lifted.wait();
        arrived--;
        lifted.signal();
    }
}

int main(void) {
    bool has_done[ROUNDS][THREADS] = {{false}};
    parfor (int me = 0; me < THREADS; me++) {
        for (int round = 0; round < ROUNDS; round++) {
            has_done[round][me] = true;
            Barrier.cross();
            for (int other = 0; other < THREADS; other++) assert(has_done[round][other]);
        }
    }
    puts("nobody ran ahead");
}
