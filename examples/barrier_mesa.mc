/* A reusable barrier under Mesa's discipline.
 *
 * A woken thread may find that others have already arrived for the next round, so the count
 * cannot tell it whether to go on. The number of the round can. */
#include <assert.h>
#include <stdbool.h>
#include <stdio.h>

enum { THREADS = 3, ROUNDS = 2 };

monitor Barrier {
    discipline mesa;
    int arrived;
    unsigned generation;
    condition lifted;
    invariant (0 <= arrived && arrived < THREADS);

    entry void cross(void) {
        unsigned mine = generation;
        if (++arrived == THREADS) {
            arrived = 0;
            generation++;
            lifted.signal_all();
        }
        while (generation == mine) lifted.wait();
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
