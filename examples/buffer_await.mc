/* The bounded buffer with guards in place of conditions.
 *
 * A thread says what it is waiting for, and nobody signals: whoever gives the monitor up passes
 * it to the oldest waiter whose guard is true. `when (G)` is short for an `await (G);` that comes
 * first in the body. */
#include <assert.h>
#include <stdio.h>

enum { SLOTS = 2, ITEMS = 5 };

monitor Buffer {
    int slot[SLOTS], head, count;
    invariant (0 <= count && count <= SLOTS);

    entry void put(int item) when (count < SLOTS) {
        slot[(head + count++) % SLOTS] = item;
    }

    entry int get(void) {
        await (count > 0);
        int item = slot[head];
        head = (head + 1) % SLOTS;
        count--;
        return item;
    }
}

int main(void) {
    parbegin {
        for (int i = 1; i <= ITEMS; i++) Buffer.put(i);
        for (int i = 1; i <= ITEMS; i++) {
            int item = Buffer.get();
            assert(item == i);
        }
    }
    printf("%d items arrived in order\n", ITEMS);
}
