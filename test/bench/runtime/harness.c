/* Runs one workload on the contestant that it is linked with, checks the result, and prints the
 * wall-clock and the processor nanoseconds of one operation.
 *
 *     PROGRAM WORKLOAD OPERATIONS THREADS SLOTS WORK
 */
#define _GNU_SOURCE
#include "subject.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

static long rounds;
static int threads, work;
static pthread_barrier_t start_line;
static _Alignas(64) atomic_long checksum;

static void check(bool truth, const char *what) {
    if (truth) return;
    fprintf(stderr, "wrong result: %s\n", what);
    exit(1);
}

static double nanoseconds(clockid_t clock) {
    struct timespec now;
    clock_gettime(clock, &now);
    return (double)now.tv_sec * 1e9 + (double)now.tv_nsec;
}

/* The speed of this loop depends on its alignment, which must be the same in every contestant. */
__attribute__((noinline, aligned(64))) static void think(void) {
    for (volatile int i = 0; i < work; i++) continue;
}

static unsigned next_random(unsigned *state) {
    *state = *state * 1664525 + 1013904223;
    return *state >> 16;
}

/* Even threads produce, and odd ones consume. */
static void run_buffer(int me) {
    long sum = 0;
    for (int i = 0; i < rounds; i++) {
        if (me % 2 == 0) buffer_put(i);
        if (me % 2 == 0) sum += i;
        if (me % 2 == 1 || threads == 1) sum -= buffer_get();
        think();
    }
    checksum += sum;
}

static void run_counter(int me) {
    unsigned long sum = 0, total = (unsigned long)rounds * threads;
    for (long i = 0; i < rounds; i++) {
        sum += counter_add();
        think();
    }
    checksum += (long)(me == 0 ? sum - total * (total + 1) / 2 : sum);
}

/* One access in ten writes. */
static void run_readers(int me) {
    static _Alignas(64) volatile long first, second;
    unsigned state = me;
    for (long i = 0; i < rounds; i++) {
        bool writes = next_random(&state) % 10 == 0;
        writes ? start_write() : start_read();
        long seen = writes ? ++first : first;
        think();
        check(seen == (writes ? ++second : second), "a writer was not alone");
        writes ? end_write() : end_read();
        think();
    }
}

static void run_barrier(int me) {
    static struct {
        _Alignas(64) atomic_long round;
    } reached[MAX_THREADS];
    for (long i = 1; i <= rounds; i++) {
        atomic_store_explicit(&reached[me].round, i, memory_order_relaxed);
        barrier_wait();
        check(reached[(me + 1) % threads].round >= i, "a thread passed the barrier early");
    }
}

static void run_allocator(int me) {
    static _Alignas(64) atomic_int in_use;
    unsigned state = me;
    for (long i = 0; i < rounds; i++) {
        int units = 1 + (int)(next_random(&state) % 7);
        units_take(units);
        check((in_use += units) <= UNITS, "too many units were given out");
        think();
        in_use -= units;
        units_give(units);
        think();
    }
}

static void run_turns(int me) {
    for (long i = 0; i < rounds; i++) check(take_turn(me) == i * threads + me, "out of turn");
}

static int compare(const void *a, const void *b) {
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

/* Thread 0 comes once a millisecond, and prints the 99th percentile and the longest of its waits.
 */
static void run_visitor(int me) {
    while (me != 0) counter_add();
    double *waits = calloc(rounds, sizeof *waits);
    check(waits, "out of memory");
    for (long i = 0; i < rounds; i++) {
        nanosleep(&(struct timespec){.tv_nsec = 1000000}, NULL);
        double began = nanoseconds(CLOCK_MONOTONIC);
        counter_add();
        waits[i] = nanoseconds(CLOCK_MONOTONIC) - began;
    }
    qsort(waits, rounds, sizeof *waits, compare);
    printf("%.0f %.0f\n", waits[rounds * 99 / 100], waits[rounds - 1]);
    fflush(stdout);
    _Exit(0);
}

/* Thread 0 prints the processor time that the others use in a second of waiting. */
static void run_blocked(int me) {
    while (me != 0) buffer_get();
    nanosleep(&(struct timespec){.tv_nsec = 100000000}, NULL);
    double before = nanoseconds(CLOCK_PROCESS_CPUTIME_ID) - nanoseconds(CLOCK_THREAD_CPUTIME_ID);
    nanosleep(&(struct timespec){.tv_sec = 1}, NULL);
    double after = nanoseconds(CLOCK_PROCESS_CPUTIME_ID) - nanoseconds(CLOCK_THREAD_CPUTIME_ID);
    printf("%.0f 0\n", after > before ? after - before : 0);
    fflush(stdout);
    _Exit(0);
}

typedef struct {
    const char *name;
    void (*run)(int me);
    int threads_per_operation;
} workload;

static const workload *chosen;

static const workload *find_workload(const char *name) {
    static const workload all[] = {
        {"buffer", run_buffer, 2},   {"counter", run_counter, 1},     {"readers", run_readers, 1},
        {"barrier", run_barrier, 1}, {"allocator", run_allocator, 1}, {"turns", run_turns, 1},
        {"visitor", run_visitor, 2}, {"blocked", run_blocked, 1},     {"alone", run_counter, 1},
    };
    for (size_t i = 0; i < sizeof all / sizeof *all; i++)
        if (strcmp(all[i].name, name) == 0) return &all[i];
    return NULL;
}

/* From the first thread's start to the last one's end, without their creation and destruction. */
static double wall, processor;

static void *run_thread(void *argument) {
    static atomic_int started, ended;
    pthread_barrier_wait(&start_line);
    if (started++ == 0) {
        wall = nanoseconds(CLOCK_MONOTONIC);
        processor = nanoseconds(CLOCK_PROCESS_CPUTIME_ID);
    }
    chosen->run(*(int *)argument);
    if (++ended == threads) {
        wall = nanoseconds(CLOCK_MONOTONIC) - wall;
        processor = nanoseconds(CLOCK_PROCESS_CPUTIME_ID) - processor;
    }
    pthread_barrier_wait(&start_line);
    return NULL;
}

static void run_threads(void) {
    pthread_t handles[MAX_THREADS];
    int numbers[MAX_THREADS], count = threads;
    pthread_barrier_init(&start_line, NULL, count);
    if (strcmp(chosen->name, "alone") == 0) {
        run_thread(&(int){0});
        return;
    }
    for (int i = 0; i < count; i++) {
        numbers[i] = i;
        check(pthread_create(&handles[i], NULL, run_thread, &numbers[i]) == 0, "no thread");
    }
    for (int i = 0; i < count; i++) pthread_join(handles[i], NULL);
}

int main(int argc, char **argv) {
    if (argc != 6 || !(chosen = find_workload(argv[1]))) {
        fprintf(stderr, "usage: %s WORKLOAD OPERATIONS THREADS SLOTS WORK\n", argv[0]);
        return 2;
    }
    threads = (int)strtol(argv[3], NULL, 10);
    work = (int)strtol(argv[5], NULL, 10);
    int sources = threads > 1 ? threads / chosen->threads_per_operation : 1;
    rounds = strtol(argv[2], NULL, 10) / sources + 1;
    set_up((int)strtol(argv[4], NULL, 10), threads);
    run_threads();
    check(checksum == 0, "the sums differ");
    double operations = (double)rounds * sources;
    printf("%.2f %.2f\n", wall / operations, processor / operations);
    return 0;
}
