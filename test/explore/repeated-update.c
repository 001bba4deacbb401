// When a loop's repeated stores are forgotten, a value that one of its updates took is not there
// for another update to take again. That would let two threads into this lock.
//
// RUN: monc explore %s --time-limit 100 | FileCheck %s
// CHECK: result: verified
#include <pthread.h>
#include <stdatomic.h>

static atomic_int lock;
static int turn;

static void try_once(void) {
    int expected = 0;
    if (!atomic_compare_exchange_strong_explicit(&lock, &expected, 1, memory_order_acquire,
                                                 memory_order_relaxed))
        return;
    turn = !turn;
    turn = !turn;
    atomic_store_explicit(&lock, 0, memory_order_release);
}

static void *visit(void *unused) {
    try_once();
    return unused;
}

int main(void) {
    pthread_t visitor;
    pthread_create(&visitor, NULL, visit, NULL);
    for (;;) try_once();
}
