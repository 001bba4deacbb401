/* Peterson's mutual exclusion for two threads, with nothing but loads and stores.
 *
 * Each says that it wants in and then offers to go second; the last to offer does. Swap those two
 * stores, and `monc explore` shows how both get in. */
#include <assert.h>
#include <sched.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdio.h>

static atomic_bool wants[2];
static atomic_int goes_second;

static void lock(int me) {
    wants[me] = true;
    goes_second = me;
    while (wants[1 - me] && goes_second == me) sched_yield();
}

static void unlock(int me) {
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
