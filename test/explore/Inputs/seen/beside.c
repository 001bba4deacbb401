/* Faults of some threads, while another runs on or main is about to return. */
#include "cases.h"

static pthread_mutex_t mutexes[2] = {PTHREAD_MUTEX_INITIALIZER, PTHREAD_MUTEX_INITIALIZER};
static pthread_rwlock_t rwlocks[2] = {PTHREAD_RWLOCK_INITIALIZER, PTHREAD_RWLOCK_INITIALIZER};
static pthread_cond_t condition = PTHREAD_COND_INITIALIZER;
static sem_t units[2];
static atomic_int tick, is_done;
static int data;

static void work(void) {
    while (1) tick ^= 1, sleep(1);
}

static void *read_then_write(void *side) {
    int me = side != NULL;
    pthread_rwlock_rdlock(&rwlocks[me]), pthread_rwlock_wrlock(&rwlocks[!me]);
    pthread_rwlock_unlock(&rwlocks[me]), pthread_rwlock_unlock(&rwlocks[!me]);
    return NULL;
}

EXPECT(readers_in_a_ring, "deadlock", "threads 1 and 2 wait for one another") {
    spawn(read_then_write, NULL), spawn(read_then_write, &data);
}

EXPECT(readers_in_one_order, "verified", "") {
    spawn(read_then_write, NULL), spawn(read_then_write, NULL), work();
}

static void *upgrade(void *unused) {
    pthread_rwlock_rdlock(rwlocks), pthread_rwlock_wrlock(rwlocks);
    return unused;
}

EXPECT(upgrade, "deadlock", "thread 1 waits for itself") {
    spawn(upgrade, NULL), work();
}

static void *keep_locked(void *unused) {
    pthread_mutex_lock(mutexes);
    return unused;
}

static void *use_lock(void *unused) {
    pthread_mutex_lock(mutexes), pthread_mutex_unlock(mutexes);
    return unused;
}

EXPECT(owner_has_ended, "deadlock", "held when it ended") {
    spawn(use_lock, NULL), spawn(keep_locked, NULL), work();
}

EXPECT(owner_exits, "verified", "") {
    spawn(use_lock, NULL), keep_locked(NULL);
}

static void *take_both(void *side) {
    int me = side != NULL;
    while (1) sem_wait(&units[me]), sem_wait(&units[!me]), sem_post(units), sem_post(units + 1);
}

EXPECT(semaphores_in_a_ring, "deadlock", "wait for one another") {
    sem_init(units, 0, 1), sem_init(units + 1, 0, 1);
    spawn(take_both, NULL), spawn(take_both, &data), work();
}

static void *wait_with(void *mutex) {
    pthread_mutex_lock(mutex), pthread_cond_wait(&condition, mutex), pthread_mutex_unlock(mutex);
    return NULL;
}

EXPECT(two_mutexes, "misuse", "with another mutex") {
    spawn(wait_with, mutexes), spawn(wait_with, mutexes + 1);
}

static void *read_and_tell(void *local) {
    data = *(int *)local;
    atomic_store_explicit(&is_done, 1, memory_order_relaxed);
    return NULL;
}

EXPECT(relaxed_before_return, "crash", "which thread 1 may still use") {
    int local = 1;
    spawn(read_and_tell, &local);
    while (!atomic_load_explicit(&is_done, memory_order_relaxed)) continue;
}

EXPECT_UNOPTIMISED(own_block, "crash", "has left the block that declares it") {
    int *pointer;
    {
        int local = 1;
        pointer = &local;
    }
    data = *pointer;
}

struct triple {
    long items[3];
};

EXPECT(value_of_a_block, "verified", "") {
    struct triple outer = ({
        struct triple inner = {{1, 2, 3}};
        memset(&inner, 0, sizeof(long));
        inner;
    });
    assert(outer.items[2] == 3);
}

static void note(int *value) {
    data = *value;
}

EXPECT(cleanup_of_a_block, "verified", "") {
    for (int i = 0; i < 2; i++) {
        int guarded __attribute__((cleanup(note))) = i;
        if (i == 0) continue;
    }
    assert(data == 1);
}
