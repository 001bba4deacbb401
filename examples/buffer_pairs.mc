/* Consumers that each take two consecutive items.
 *
 * Two calls of a one-item `get` would let another consumer in between. One entry takes both, and
 * waits until both are there. It frees two slots, so it signals twice. */
#include <assert.h>
#include <stdio.h>

enum { SLOTS = 3, CONSUMERS = 3 };

struct pair {
    int first, second;
};

monitor Buffer {
    int slot[SLOTS], head, count;
    condition not_full, has_two;
    invariant (0 <= count && count <= SLOTS);

    entry void put(int item) {
        if (count == SLOTS) not_full.wait();
        slot[(head + count++) % SLOTS] = item;
        if (count >= 2) has_two.signal();
    }

    entry struct pair get_two(void) {
        if (count < 2) has_two.wait();
        struct pair items = {slot[head], slot[(head + 1) % SLOTS]};
        head = (head + 2) % SLOTS;
        count -= 2;
        not_full.signal();
        /* Others have run since the first signal, so look again. */
        if (count < SLOTS) not_full.signal();
        return items;
    }
}

int main(void) {
    parbegin {
        for (int i = 0; i < 2 * CONSUMERS; i++) Buffer.put(i);
        parfor (int k = 0; k < CONSUMERS; k++) {
            struct pair items = Buffer.get_two();
            assert(items.first % 2 == 0 && items.second == items.first + 1);
        }
    }
    puts("no pair was split");
}
