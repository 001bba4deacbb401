/* An allocator of several units at once: the smallest request first.
 *
 * A wait ranked by the size of the request keeps the queue sorted, and `min_rank` tells whether
 * the first waiter can be served without waking it. Large requests may starve. */
#include <assert.h>
#include <stdio.h>

enum { UNITS = 6, CLIENTS = 3 };

monitor Pool {
    int stock = UNITS;
    int served;
    condition enough;
    invariant (0 <= stock && stock <= UNITS);

    /* Returns how many requests were served before this one. */
    entry int acquire(int units) {
        if (stock < units) enough.wait(units);
        stock -= units;
        return served++;
    }

    entry void release(int units) {
        stock += units;
        while (!enough.empty() && enough.min_rank() <= stock) enough.signal();
    }

    /* Lets main stage the arrivals. */
    entry void until_waiting(int count) when (enough.waiting() == count) {
    }
}

int main(void) {
    const int request[CLIENTS] = {5, 1, 3};
    int place[CLIENTS];
    Pool.acquire(UNITS);
    parbegin {
        parfor (int k = 0; k < CLIENTS; k++) {
            place[k] = Pool.acquire(request[k]);
            Pool.release(request[k]);
        }
        {
            Pool.until_waiting(CLIENTS);
            Pool.release(UNITS);
        }
    }
    assert(place[1] == 1 && place[2] == 2 && place[0] == 3);
    puts("served in the order 1, 3, 5");
}
