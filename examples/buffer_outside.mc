/* One producer and one consumer, with the buffer outside the monitor.
 *
 * The monitor only counts, so a long message can be written while another is being read. Each
 * side keeps its own index, and the count keeps the two indexes apart. */
#include <assert.h>
#include <stdio.h>
#include <stdlib.h>

enum { SLOTS = 2, MESSAGES = 5 };

static char slot[SLOTS][32];

monitor Turn {
    int count;
    condition not_full, not_empty;
    invariant (0 <= count && count <= SLOTS);

    entry void begin_put(void) {
        if (count == SLOTS) not_full.wait();
    }

    entry void end_put(void) {
        count++;
        not_empty.signal();
    }

    entry void begin_get(void) {
        if (count == 0) not_empty.wait();
    }

    entry void end_get(void) {
        count--;
        not_full.signal();
    }
}

int main(void) {
    parbegin {
        for (int i = 0; i < MESSAGES; i++) {
            Turn.begin_put();
            snprintf(slot[i % SLOTS], sizeof slot[0], "%d green bottles", i);
            Turn.end_put();
        }
        for (int i = 0; i < MESSAGES; i++) {
            Turn.begin_get();
            assert(atoi(slot[i % SLOTS]) == i);
            Turn.end_get();
        }
    }
    printf("%d messages arrived in order\n", MESSAGES);
}
