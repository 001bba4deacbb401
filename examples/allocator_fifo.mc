/* An allocator of several units at once: first come, first served.
 *
 * Only the oldest request looks at the stock; the others wait behind it, even if theirs could be
 * met. That leaves units idle, but a large request cannot starve. */
#include <assert.h>
#include <stdio.h>

enum { UNITS = 4 };

monitor Pool {
    int stock = UNITS;
    int served;
    condition at_counter, in_line;
    invariant (0 <= stock && stock <= UNITS);

    /* Returns how many requests were served before this one. */
    entry int acquire(int units) {
        if (!at_counter.empty()) in_line.wait();
        while (stock < units) at_counter.wait();
        stock -= units;
        int place = served++;
        in_line.signal();
        return place;
    }

    entry void release(int units) {
        stock += units;
        at_counter.signal();
    }

    /* Lets main stage the arrivals. */
    entry void until_waiting(int count) when (at_counter.waiting() + in_line.waiting() == count) {
    }
}

static int use(int units) {
    int place = Pool.acquire(units);
    Pool.release(units);
    return place;
}

int main(void) {
    int large, small;
    Pool.acquire(2);
    parbegin {
        large = use(4);
        {
            Pool.until_waiting(1);
            small = use(1); /* Two units are free, but it is not this request's turn. */
        }
        {
            Pool.until_waiting(2);
            Pool.release(2);
        }
    }
    assert(large == 1 && small == 2);
    puts("the small request waited behind the large one");
}
