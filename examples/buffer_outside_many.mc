/* Many producers and consumers, with the buffer outside the monitor.
 *
 * A count is no longer enough, because threads finish with their slots in any order. So slot
 * numbers circulate between two queues, and a thread owns a slot while it holds the number. */
#include <assert.h>
#include <stdio.h>

enum { SLOTS = 2, PAIRS = 2 };

monitor type SlotQueue {
    int number[SLOTS], head, count;
    condition not_empty;
    invariant (0 <= count && count <= SLOTS);

    entry void give(int n) {
        number[(head + count++) % SLOTS] = n;
        not_empty.signal();
    }

    entry int take(void) {
        if (count == 0) not_empty.wait();
        int n = number[head];
        head = (head + 1) % SLOTS;
        count--;
        return n;
    }
}

static int slot[SLOTS];
static SlotQueue vacant, filled;

static void put(int item) {
    int n = vacant.take();
    slot[n] = item;
    filled.give(n);
}

static int get(void) {
    int n = filled.take();
    int item = slot[n];
    vacant.give(n);
    return item;
}

int main(void) {
    int times_seen[2 * PAIRS] = {0};
    for (int n = 0; n < SLOTS; n++) vacant.give(n);
    parbegin {
        parfor (int k = 0; k < PAIRS; k++) {
            put(2 * k);
            put(2 * k + 1);
        }
        parfor (int k = 0; k < PAIRS; k++) {
            times_seen[get()]++;
            times_seen[get()]++;
        }
    }
    for (int item = 0; item < 2 * PAIRS; item++) assert(times_seen[item] == 1);
    puts("every item arrived once");
}
