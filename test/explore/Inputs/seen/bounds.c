/* Indexes, sizes and lifetimes. */
#include "cases.h"

#include <setjmp.h>

static int four[4], grid[2][3];
static struct Ring {
    int before, slot[2], after, last[2];
} ring;
static struct Packet {
    int size;
    char bytes[1];
} *packet;
static void store(int *values, int index) {
    values[index] = 1;
}
static void store_in_parameter(int values[2], int index) {
    values[index] = 1;
}
static void fill(int *at, int count) {
    while (count--) *at++ = 1;
}

EXPECT(past, "crash", "uses the index 4, out of bounds in an array of 4") {
    four[unknown(4)] = 1;
}
EXPECT(negative, "crash", "the index -1") {
    unknown(four[unknown(-1)]);
}
EXPECT(row, "crash", "an array of 3") {
    grid[0][unknown(3)] = 1;
}
EXPECT(member, "crash", "an array of 2") {
    ring.slot[unknown(2)] = 1;
}
EXPECT(last_member, "crash", "an array of 2") {
    struct Ring *rings = calloc(2, sizeof *rings);
    rings->last[unknown(2)] = 1;
}
EXPECT(local, "crash", "an array of 3") {
    int values[3];
    for (int i = 0; i <= unknown(3); i++) values[i] = i;
}
EXPECT(variable_length, "crash", "an array of 5") {
    int values[unknown(5)];
    values[unknown(5)] = 1;
}
EXPECT(variable_length_by_pointer, "crash", "goes outside values, which has 12 bytes") {
    int values[unknown(3)];
    store(values, unknown(3));
}
EXPECT(variable_lengths_in_turn, "verified") {
    for (int count = 1; count < 9; count++) {
        int first[unknown(count)], second[unknown(9 - count)];
        store(first, count - 1), store(second, 8 - count);
    }
    store(__builtin_alloca(unknown(400)), 99);
}
EXPECT(literal_by_pointer, "crash", "or a string literal") {
    const char *volatile text = "abc";
    unknown(text[unknown(4)]);
}
EXPECT(literal_to_its_end, "verified") {
    const char *volatile text = "a\0bc";
    char padded[40] = "a string that is shorter than its array";
    assert(text[unknown(3)] == 'c' && !text[unknown(4)] && !padded[unknown(39)]);
}
EXPECT(handles, "crash", "an array of 2") {
    pthread_mutex_t forks[2];
    pthread_mutex_init(&forks[unknown(2)], NULL);
}
EXPECT(static_by_pointer, "crash", "goes outside four, which has 16 bytes") {
    store(four, 40);
}
EXPECT(static_by_walking, "crash", "goes outside four") {
    fill(four, unknown(5));
}
EXPECT(static_before, "crash", "goes outside") {
    store(four, unknown(-1));
}
EXPECT(local_by_pointer, "crash", "goes outside values, which has 12 bytes") {
    int before = 0, values[3], after = 0;
    store(values, unknown(3 + before + after));
}
EXPECT(local_by_sum, "crash", "goes outside values") {
    int values[3], *start = values;
    *(start + unknown(3)) = 1;
}
EXPECT(literal, "crash") {
    const char *text = "ab";
    unknown(strlen(text) + "ab"[unknown(3)]);
}

EXPECT(heap_by_a_byte, "crash", "goes outside a heap block of 5 bytes") {
    char *bytes = malloc(unknown(5));
    for (char *at = bytes; at <= bytes + 5; at++) *(volatile char *)at = 0;
}
EXPECT(heap_into_next, "crash", "goes outside a heap block of 16 bytes") {
    int *one = malloc(16), *other = malloc(16);
    store(one, (int)(other - one));
}
EXPECT(heap_before, "crash", "goes outside a heap block") {
    store(malloc(16), unknown(-1));
}
EXPECT(heap_empty, "crash", "a heap block of 0 bytes") {
    fill(malloc(0), unknown(1));
}
EXPECT(heap_shrunk, "crash", "a heap block of 4 bytes") {
    store(realloc(malloc(64), 4), 1);
}
EXPECT(heap_moved, "crash", "has been freed") {
    int *old = malloc(8);
    free(realloc(old, 16));
    store(old, 1);
}
EXPECT(open_ended, "crash", "a heap block of 10 bytes") {
    packet = malloc(unknown(10));
    packet->bytes[unknown(6)] = 1;
}
EXPECT(free_of_middle, "crash", "malloc did not give") {
    free((char *)malloc(64) + unknown(16));
}
EXPECT(free_of_static, "crash", "malloc did not give") {
    free(four + unknown(0));
}

static long distance(const struct Ring *from, const struct Ring *to) {
    return to - from;
}
EXPECT(legal, "verified") {
    int values[3] = {0}, more[3] = {0}, *end = &values[unknown(3)], (*rows)[3] = grid;
    static int *constant = &four[2];
    struct Ring rings[2];
    assert(end[-1] == 0 && (more + 3)[-3] == 0 && constant[-2] == 0 && (four + 4)[-1] == 0);
    assert(&grid[unknown(2)][0] == grid[unknown(2)] &&
           distance(&rings[0], &rings[unknown(2)]) == 2);
    assert(sizeof four[unknown(9)] == 4 && rows[1][2] == 0);
    store(grid[0], 5);
    store_in_parameter(four, 3);
    fill(values, 3), fill(more, 3);
    memmove(&four[3], &four[unknown(4)], 0);
    packet = malloc(unknown(10));
    packet->bytes[unknown(5)] = 1;
    int *block = malloc(16), *past = block + 4;
    past[-4] = *(past + -1) = 1;
    int size = unknown(2), matrix[size][size], i = 0;
    matrix[i++][1] = 1;
    assert(i == 1);
    for (int *at = values; at < end;) *at++ = 0;
    for (int *at = more; at < more + 3;) *at++ = 0;
    for (int *at = end; at > values;) *--at = 0;
    for (int *at = more + 3; at > more;) *--at = 0;
}

/* ---- Frames ---- */

static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
static pthread_t worker;
static sem_t done;
static int *volatile leaked;

static void *read_it(void *value) {
    return (void *)(long)unknown(*(int *)value);
}
static void *read_and_post(void *value) {
    return read_it(value), sem_post(&done), NULL;
}
static void *lock_and_read(void *value) {
    pthread_mutex_lock(&mutex);
    pthread_mutex_unlock(&mutex);
    return read_it(value);
}
__attribute__((noinline)) static void start(void *(*function)(void *), void (*then)(void)) {
    int id = 7;
    worker = spawn(function, &id);
    if (then) then();
}
__attribute__((noinline)) static void join_deeply(void) {
    volatile char cover[512];
    cover[0] = 0;
    pthread_join(worker, NULL);
}
static void wait_until_done(void) {
    sem_wait(&done);
}
static void yield_often(void) {
    for (int i = 0; i < 3; i++) sched_yield();
}
__attribute__((noinline)) static void leak(void) {
    int local = 1;
    leaked = &local;
}

EXPECT(returned, "crash", "uses a variable of a function that thread 0 has left") {
    start(read_it, NULL);
    pthread_join(worker, NULL);
}
EXPECT(overlaid, "crash", "thread 0 has left") {
    start(read_it, NULL), join_deeply();
}
EXPECT(usually_in_time, "crash", "which thread 1 may still use") {
    start(lock_and_read, yield_often);
    pthread_join(worker, NULL);
}
EXPECT(handshake, "verified") {
    sem_init(&done, 0, 0);
    start(read_and_post, wait_until_done);
    join_deeply();
}
EXPECT(own_dead_frame, "crash", "a function that has returned") {
    leak(), unknown(*leaked);
}
EXPECT(ended_thread, "crash", "thread 1 has left") {
    RUN(leak), unknown(*leaked);
}
EXPECT(exited_thread, "crash", "thread 0 has left") {
    int id = 7;
    spawn(read_it, &id);
    pthread_exit(NULL);
}
EXPECT(exited_process, "verified") {
    int id = 7;
    spawn(read_it, &id);
    exit(0);
}

static _Thread_local int own;
static void leak_own(void) {
    leaked = &own;
}
EXPECT(thread_local, "crash", "has been freed") {
    RUN(leak_own), unknown(*leaked);
}

EXPECT_UNOPTIMISED(block, "crash", "uses id after thread 0 has left the block") {
    for (int i = 0; i < 1; i++) {
        int id = i;
        worker = spawn(read_it, &id);
    }
    pthread_join(worker, NULL);
}

static jmp_buf back;
static void jump(void) {
    longjmp(back, 1);
}
EXPECT(live_frames, "verified") {
    sem_init(&done, 0, 0);
    if (!setjmp(back)) start(read_and_post, wait_until_done), jump();
    pthread_join(worker, NULL);
    for (int round = 0; round < 2; round++) {
        int values[unknown(2)], *more = __builtin_alloca(8), id = round;
        values[0] = *more = 1;
        pthread_t readers[] = {spawn(read_it, values), spawn(read_it, more), spawn(read_it, &id)};
        yield_often();
        for (int i = 0; i < 3; i++) pthread_join(readers[i], NULL);
    }
}

static int *pass_on(int *pointer) {
    return pointer;
}
static int *own_local(void) {
    int values[4] = {0}, *pointer = pass_on(values);
    return pointer;
}
static int read_over_it(const int *pointer) {
    int cover[32] = {0};
    return *pointer + *pass_on(cover);
}
EXPECT_UNOPTIMISED(returned_and_covered, "crash", "a function that has returned") {
    read_over_it(own_local());
}
EXPECT_UNOPTIMISED(returned_and_printed, "crash", "a function that has returned") {
    printf("%s", (char *)own_local());
}
EXPECT(returned_to_its_owner, "verified") {
    int value = 7;
    assert(read_over_it(pass_on(&value)) == 7);
}
