/* A producer and a consumer with one slot between them.
 *
 * The smallest useful monitor: one flag says whose turn it is, so the two alternate. */
#include <assert.h>
#include <stdbool.h>
#include <stdio.h>

enum { ITEMS = 5 };

monitor Mailbox {
    int letter;
    bool is_full;
    condition emptied, filled;

    entry void put(int item) {
        if (is_full) emptied.wait();
        letter = item;
        is_full = true;
        filled.signal();
    }

    entry int get(void) {
        if (!is_full) filled.wait();
        int item = letter; /* After the signal, the producer may have replaced it. */
        is_full = false;
        emptied.signal();
        return item;
    }
}

int main(void) {
    parbegin {
        for (int i = 1; i <= ITEMS; i++) Mailbox.put(i);
        for (int i = 1; i <= ITEMS; i++) {
            int item = Mailbox.get();
            assert(item == i);
        }
    }
    printf("%d items arrived in order\n", ITEMS);
}
