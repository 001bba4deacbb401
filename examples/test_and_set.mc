/* Mutual exclusion with a test-and-set instruction.
 *
 * Reading the flag and raising it are one step, so only one thread can find it down. It works for
 * any number of threads, but waiting uses the processor and has no order. */
#include <assert.h>
#include <sched.h>
#include <stdatomic.h>
#include <stdio.h>

enum { THREADS = 3 };

static atomic_flag is_taken = ATOMIC_FLAG_INIT;

static void lock(void) {
    while (atomic_flag_test_and_set(&is_taken)) sched_yield();
}

static void unlock(void) {
    atomic_flag_clear(&is_taken);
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
