/* A mutex and condition variables. Signals come after unlocking, and each player has a condition
 * of its own. A run uses one problem, so they share a lock. */
#include "locks.h"
#include "ring_buffer.h"

static mutex lock;
static condition not_full, not_empty, can_read, can_write, changed, my_turn[MAX_THREADS];
static ring_buffer ring;
static long counter;
static int thread_count, readers, writing, arrived, in_use, turn;

void set_up(int slots, int threads) {
    ring.size = slots;
    thread_count = threads;
}

void buffer_put(int item) {
    LOCK(&lock);
    while (ring.count == ring.size) WAIT(&not_full, &lock);
    ring_put(&ring, item);
    UNLOCK(&lock);
    SIGNAL(&not_empty);
}

int buffer_get(void) {
    LOCK(&lock);
    while (ring.count == 0) WAIT(&not_empty, &lock);
    int item = ring_get(&ring);
    UNLOCK(&lock);
    SIGNAL(&not_full);
    return item;
}

long counter_add(void) {
    LOCK(&lock);
    long value = ++counter;
    UNLOCK(&lock);
    return value;
}

void start_read(void) {
    LOCK(&lock);
    while (writing) WAIT(&can_read, &lock);
    readers++;
    UNLOCK(&lock);
}

void end_read(void) {
    LOCK(&lock);
    bool is_last = --readers == 0;
    UNLOCK(&lock);
    if (is_last) SIGNAL(&can_write);
}

void start_write(void) {
    LOCK(&lock);
    while (writing || readers > 0) WAIT(&can_write, &lock);
    writing = 1;
    UNLOCK(&lock);
}

void end_write(void) {
    LOCK(&lock);
    writing = 0;
    UNLOCK(&lock);
    BROADCAST(&can_read);
    SIGNAL(&can_write);
}

void barrier_wait(void) {
    LOCK(&lock);
    long round = counter;
    bool is_last = ++arrived == thread_count;
    if (is_last) arrived = 0, counter++;
    while (counter == round) WAIT(&changed, &lock);
    UNLOCK(&lock);
    if (is_last) BROADCAST(&changed);
}

void units_take(int units) {
    LOCK(&lock);
    while (in_use + units > UNITS) WAIT(&changed, &lock);
    in_use += units;
    UNLOCK(&lock);
}

void units_give(int units) {
    LOCK(&lock);
    in_use -= units;
    UNLOCK(&lock);
    BROADCAST(&changed);
}

long take_turn(int me) {
    LOCK(&lock);
    while (turn != me) WAIT(&my_turn[me], &lock);
    int next = turn = (me + 1) % thread_count;
    long before = counter++;
    UNLOCK(&lock);
    SIGNAL(&my_turn[next]);
    return before;
}
