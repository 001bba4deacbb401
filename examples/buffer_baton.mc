/* The bounded buffer with binary semaphores, by passing the baton.
 *
 * The right to touch the buffer is a baton. Its holder hands it to one waiter who can go on, or
 * else puts it back in `mutex`: exactly one V, never two. This is what a Hoare monitor does, as
 * `monc translate --textbook` shows. */
#include <assert.h>
#include <monc/semaphore.h>
#include <stdio.h>

enum { SLOTS = 2, PAIRS = 2 };

struct queue {
    binary_semaphore gate;
    int length;
};

static int slot[SLOTS], head, count;
static binary_semaphore mutex = 1;
static struct queue producers, consumers;

static void wait_in(struct queue *queue) {
    queue->length++;
    V(mutex);
    P(queue->gate); /* The baton comes back with the wake-up. */
    queue->length--;
}

static void pass_baton(struct queue *queue) {
    if (queue->length > 0)
        V(queue->gate);
    else
        V(mutex);
}

static void put(int item) {
    P(mutex);
    if (count == SLOTS) wait_in(&producers);
    slot[(head + count++) % SLOTS] = item;
    pass_baton(&consumers);
}

static int get(void) {
    P(mutex);
    if (count == 0) wait_in(&consumers);
    int item = slot[head];
    head = (head + 1) % SLOTS;
    count--;
    pass_baton(&producers);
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
