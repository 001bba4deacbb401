/* Mutual exclusion with a swap instruction.
 *
 * There is one key, on a hook. A thread swaps its empty hand with whatever is on the hook until
 * it holds the key. Swapping never makes a second key. */
#include <assert.h>
#include <sched.h>
#include <stdatomic.h>
#include <stdio.h>

enum { THREADS = 3 };
enum { NOTHING, KEY };

static atomic_int hook = KEY;

static void lock(void) {
    while (atomic_exchange(&hook, NOTHING) != KEY) sched_yield();
}

static void unlock(void) {
    hook = KEY;
}

int main(void) {
    int counter = 0;
    parfor (int me = 0; me < THREADS; me++) {
        lock();
        counter++;
        unlock();
    }
    printf("counted to %d\n", counter);
    assert(counter == THREADS);
}
