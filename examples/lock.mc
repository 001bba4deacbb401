/* A lock, written as a monitor type.
 *
 * Monitors can express locks, just as locks can implement monitors. The critical section lies
 * between two calls, outside the monitor. Waiters get the lock in order of arrival. */
#include <assert.h>
#include <stdbool.h>
#include <stdio.h>

enum { THREADS = 3 };

monitor type Lock {
    bool is_held;
    condition released;

    entry void acquire(void) {
        if (is_held) released.wait();
        is_held = true;
    }

    entry void release(void) {
        assert(is_held);
        is_held = false;
        released.signal();
    }
}

int main(void) {
    Lock lock;
    int counter = 0;
    parfor (int k = 0; k < THREADS; k++) {
        lock.acquire();
        counter++;
        lock.release();
    }
    printf("counted to %d\n", counter);
    assert(counter == THREADS);
}
