/* A buffer of 2 slots; PRODUCERS and CONSUMERS threads pass ITEMS items for each producer. */
#include <assert.h>

#ifndef CONSUMERS
#define CONSUMERS 2
#endif
#ifndef ITEMS
#define ITEMS 2
#endif
enum { PRODUCERS = 2, SLOTS = 2 };

monitor Buffer {
    int slot[SLOTS], head, count;
    condition not_full, not_empty;
    invariant (0 <= count && count <= SLOTS);

    entry void put(int item) {
        while (count == SLOTS) not_full.wait();
        slot[(head + count++) % SLOTS] = item;
        not_empty.signal();
    }

    entry int get(void) {
        while (count == 0) not_empty.wait();
        int item = slot[head];
        head = (head + 1) % SLOTS;
        count--;
        not_full.signal();
        return item;
    }
}

int main(void) {
    int sums[CONSUMERS] = {0}, total = 0;
    parfor (int id = 0; id < PRODUCERS + CONSUMERS; id++) {
        if (id < PRODUCERS)
            for (int item = 1; item <= ITEMS; item++) Buffer.put(item);
        else
            for (int i = 0; i < PRODUCERS * ITEMS / CONSUMERS; i++)
                sums[id - PRODUCERS] += Buffer.get();
    }
    for (int i = 0; i < CONSUMERS; i++) total += sums[i];
    assert(total == PRODUCERS * ITEMS * (ITEMS + 1) / 2);
}
