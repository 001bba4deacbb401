/* The bounded buffer with conditional critical regions.
 *
 * The data is declared `shared`, and the compiler refuses any use of it outside a region. Inside
 * one, its fields go by their bare names. */
#include <assert.h>
#include <stdio.h>

enum { SLOTS = 2, ITEMS = 5 };

shared struct {
    int slot[SLOTS], head, count;
} buffer;

static void put(int item) {
    region buffer when (count < SLOTS) {
        slot[(head + count++) % SLOTS] = item;
    }
}

static int get(void) {
    region buffer when (count > 0) {
        int item = slot[head];
        head = (head + 1) % SLOTS;
        count--;
        return item;
    }
}

int main(void) {
    parbegin {
        for (int i = 1; i <= ITEMS; i++) put(i);
        for (int i = 1; i <= ITEMS; i++) {
            int item = get();
            assert(item == i);
        }
    }
    printf("%d items arrived in order\n", ITEMS);
}
