/* Dekker's mutual exclusion for two threads, with nothing but loads and stores.
 *
 * When both want in, the one whose turn it is insists and the other steps back. The variables are
 * atomic because the proof needs sequential consistency, which `volatile` does not give. */
#include <assert.h>
#include <sched.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdio.h>

static atomic_bool wants[2];
static atomic_int turn;

static void lock(int me) {
    wants[me] = true;
    while (wants[1 - me]) {
        if (turn != me) {
            wants[me] = false;
            while (turn != me) sched_yield();
            wants[me] = true;
        } else {
            sched_yield();
        }
    }
}

static void unlock(int me) {
    turn = 1 - me;
    wants[me] = false;
}

int main(void) {
    int counter = 0;
    parfor (int me = 0; me < 2; me++) {
        lock(me);
        counter++;
        unlock(me);
    }
    printf("counted to %d\n", counter);
    assert(counter == 2);
}
