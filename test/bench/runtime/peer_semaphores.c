/* Hoare's scheme on sem_t. Every signal here ends its entry, so none needs the urgent semaphore:
 * the signaller passes the monitor on and leaves. A run uses one problem, so they share a mutex. */
#include "ring_buffer.h"

#include <semaphore.h>
#include <stddef.h>

typedef struct {
    sem_t sem;
    int count;
} condition;

static sem_t mutex;
static condition first, second, numbered[MAX_THREADS];
static ring_buffer ring;
static long counter;
static int thread_count, readers, writing, in_use, turn;

static void enter(void) {
    sem_wait(&mutex);
}

static void wait_on(condition *c) {
    c->count++;
    sem_post(&mutex);
    sem_wait(&c->sem);
    c->count--;
}

static void signal_and_leave(condition *c) {
    sem_post(c && c->count > 0 ? &c->sem : &mutex);
}

void set_up(int slots, int threads) {
    ring.size = slots;
    thread_count = threads;
    sem_init(&mutex, 0, 1);
    sem_init(&first.sem, 0, 0);
    sem_init(&second.sem, 0, 0);
    for (int i = 0; i < MAX_THREADS; i++) sem_init(&numbered[i].sem, 0, 0);
}

void buffer_put(int item) {
    enter();
    if (ring.count == ring.size) wait_on(&first);
    ring_put(&ring, item);
    signal_and_leave(&second);
}

int buffer_get(void) {
    enter();
    if (ring.count == 0) wait_on(&second);
    int item = ring_get(&ring);
    signal_and_leave(&first);
    return item;
}

long counter_add(void) {
    enter();
    long value = ++counter;
    signal_and_leave(NULL);
    return value;
}

void start_read(void) {
    enter();
    if (writing) wait_on(&first);
    readers++;
    signal_and_leave(&first);
}

void end_read(void) {
    enter();
    signal_and_leave(--readers == 0 ? &second : NULL);
}

void start_write(void) {
    enter();
    if (writing || readers > 0) wait_on(&second);
    writing = 1;
    signal_and_leave(NULL);
}

void end_write(void) {
    enter();
    writing = 0;
    signal_and_leave(first.count > 0 ? &first : &second);
}

void barrier_wait(void) {
    enter();
    if (first.count < thread_count - 1) wait_on(&first);
    signal_and_leave(&first);
}

/* There is a condition for each size of request. */
static void serve_request(void) {
    int units = UNITS - in_use;
    while (units > 0 && numbered[units].count == 0) units--;
    signal_and_leave(&numbered[units]);
}

void units_take(int units) {
    enter();
    if (in_use + units > UNITS) wait_on(&numbered[units]);
    in_use += units;
    serve_request();
}

void units_give(int units) {
    enter();
    in_use -= units;
    serve_request();
}

long take_turn(int me) {
    enter();
    if (turn != me) wait_on(&numbered[me]);
    turn = (me + 1) % thread_count;
    long before = counter++;
    signal_and_leave(&numbered[turn]);
    return before;
}
