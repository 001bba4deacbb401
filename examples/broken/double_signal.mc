/* A buffer over binary semaphores that announces an item twice.
 *
 * The first item is announced by the count, and again by V(not_empty). If the consumer did not
 * have to wait, that unit stays behind, and later lets it take from an empty buffer.
 *
 * Fix: signal only a consumer that has said it is waiting. */
#include <assert.h>
#include <monc/semaphore.h>
#include <stdbool.h>

enum { ITEMS = 2 };

static binary_semaphore mutex = 1, not_empty;
static int count;
static bool is_consumer_waiting;

static void append(void) {
    P(mutex);
    count++;
#ifdef FIXED
    if (is_consumer_waiting) V(not_empty);
#else
    if (count == 1) V(not_empty);
#endif
    is_consumer_waiting = false;
    V(mutex);
}

static void take(void) {
    P(mutex);
    if (count == 0) {
        is_consumer_waiting = true;
        V(mutex);
        P(not_empty);
        P(mutex);
    }
    assert(count > 0);
    count--;
    V(mutex);
}

int main(void) {
    parbegin {
        for (int i = 0; i < ITEMS; i++) append();
        for (int i = 0; i < ITEMS; i++) take();
    }
}
