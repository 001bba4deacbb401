/* Producers and consumers over a buffer of N slots.
 *
 * Each reason to wait has its own condition. `if` is enough before a wait: under Hoare's
 * discipline the woken thread runs at once, so what the signaller made true is still true. */
#include <assert.h>
#include <stdio.h>

enum { SLOTS = 8, ITEMS = 100, CONSUMERS = 4 };

monitor Buffer {
    int slot[SLOTS], head, count;
    condition not_full, not_empty;
    invariant (0 <= count && count <= SLOTS);

    entry void put(int item) {
        if (count == SLOTS) not_full.wait();
        slot[(head + count++) % SLOTS] = item;
        not_empty.signal();
    }

    entry int get(void) {
        if (count == 0) not_empty.wait();
        int item = slot[head];
        head = (head + 1) % SLOTS;
        count--;
        not_full.signal();
        return item;
    }
}

shared int total;

int main(void) {
    parbegin {
        for (int i = 1; i <= ITEMS; i++) Buffer.put(i);
        parfor (int k = 0; k < CONSUMERS; k++) {
            for (int i = 0; i < ITEMS / CONSUMERS; i++) {
                int item = Buffer.get();
                region total {
                    total += item;
                }
            }
        }
    }
    region total {
        printf("%d\n", total);
        assert(total == ITEMS * (ITEMS + 1) / 2);
    }
}
