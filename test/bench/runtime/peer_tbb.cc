// oneTBB's ready-made bounded queue.
#include "subject.h"

#include <oneapi/tbb/concurrent_queue.h>

static tbb::concurrent_bounded_queue<int> queue;

void set_up(int slots, int) {
    queue.set_capacity(slots);
}

void buffer_put(int item) {
    queue.push(item);
}

int buffer_get(void) {
    int item;
    queue.pop(item);
    return item;
}
