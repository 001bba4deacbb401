/* The bounded buffer with counting semaphores.
 *
 * Two semaphores count the vacant and the filled slots. Producers exclude only producers, and
 * consumers only consumers, since the two sides never use the same slot at once. */
#include <assert.h>
#include <monc/semaphore.h>
#include <stdio.h>

enum { SLOTS = 2, PAIRS = 2 };

static int slot[SLOTS], head, tail;
static semaphore vacant = SLOTS, filled = 0, producing = 1, consuming = 1;

static void put(int item) {
    P(vacant);
    P(producing);
    slot[tail] = item;
    tail = (tail + 1) % SLOTS;
    V(producing);
    V(filled);
}

static int get(void) {
    P(filled);
    P(consuming);
    int item = slot[head];
    head = (head + 1) % SLOTS;
    V(consuming);
    V(vacant);
    return item;
}

int main(void) {
    int received[PAIRS];
    parbegin {
        parfor (int k = 0; k < PAIRS; k++) {
            put(2 * k + 1);
            put(2 * k + 2);
        }
        parfor (int k = 0; k < PAIRS; k++) received[k] = get() + get();
    }
    int sum = 0;
    for (int k = 0; k < PAIRS; k++) sum += received[k];
    printf("the items add up to %d\n", sum);
    assert(sum == PAIRS * (2 * PAIRS + 1));
}
