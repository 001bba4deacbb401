/* The conditional critical sections of nsync and Abseil. A run uses one problem, so they share a
 * lock. Equal guards get equal arguments, which lets both libraries evaluate them once. */
#include "locks.h"
#include "ring_buffer.h"

#include <stdint.h>

#define AS_POINTER(number) ((const void *)(intptr_t)(number))

static mutex lock;
static ring_buffer ring;
static long counter;
static int thread_count, readers, writing, arrived, in_use, turn;

static truth has_room(const void *unused) {
    (void)unused;
    return ring.count < ring.size;
}

static truth has_item(const void *unused) {
    (void)unused;
    return ring.count > 0;
}

static truth may_access(const void *to_write) {
    return !writing && !(to_write && readers > 0);
}

static truth is_past(const void *round) {
    return counter != (intptr_t)round;
}

static truth fits(const void *units) {
    return in_use + (intptr_t)units <= UNITS;
}

static truth is_turn_of(const void *me) {
    return turn == (intptr_t)me;
}

void set_up(int slots, int threads) {
    ring.size = slots;
    thread_count = threads;
}

void buffer_put(int item) {
    LOCK_WHEN(&lock, has_room, AS_POINTER(0));
    ring_put(&ring, item);
    UNLOCK(&lock);
}

int buffer_get(void) {
    LOCK_WHEN(&lock, has_item, AS_POINTER(0));
    int item = ring_get(&ring);
    UNLOCK(&lock);
    return item;
}

long counter_add(void) {
    LOCK(&lock);
    long value = ++counter;
    UNLOCK(&lock);
    return value;
}

void start_read(void) {
    LOCK_WHEN(&lock, may_access, AS_POINTER(false));
    readers++;
    UNLOCK(&lock);
}

void end_read(void) {
    LOCK(&lock);
    readers--;
    UNLOCK(&lock);
}

void start_write(void) {
    LOCK_WHEN(&lock, may_access, AS_POINTER(true));
    writing = 1;
    UNLOCK(&lock);
}

void end_write(void) {
    LOCK(&lock);
    writing = 0;
    UNLOCK(&lock);
}

void barrier_wait(void) {
    LOCK(&lock);
    long round = counter;
    if (++arrived == thread_count) arrived = 0, counter++;
    AWAIT(&lock, is_past, AS_POINTER(round));
    UNLOCK(&lock);
}

void units_take(int units) {
    LOCK_WHEN(&lock, fits, AS_POINTER(units));
    in_use += units;
    UNLOCK(&lock);
}

void units_give(int units) {
    LOCK(&lock);
    in_use -= units;
    UNLOCK(&lock);
}

long take_turn(int me) {
    LOCK_WHEN(&lock, is_turn_of, AS_POINTER(me));
    turn = (me + 1) % thread_count;
    long before = counter++;
    UNLOCK(&lock);
    return before;
}
