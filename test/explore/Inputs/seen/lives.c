/* pthread objects outside their lives, and the kinds of read-write lock. */
#include "cases.h"

#include <threads.h>

static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t changed = PTHREAD_COND_INITIALIZER;
static pthread_rwlock_t rwlock = PTHREAD_RWLOCK_INITIALIZER;
static pthread_spinlock_t spin;
static pthread_barrier_t barrier;
static pthread_key_t key;
static sem_t units;
static int ready;

static void lock_and_unlock(void) {
    pthread_mutex_lock(&mutex), pthread_mutex_unlock(&mutex);
}
static void destroy_mutex(void) {
    pthread_mutex_destroy(&mutex);
}
static void *nothing(void *unused) {
    return unused;
}

EXPECT(destroyed, "misuse", "uses the mutex mutex, which has been destroyed") {
    destroy_mutex(), lock_and_unlock();
}
EXPECT(destroyed_twice, "misuse", "has been destroyed") {
    destroy_mutex(), destroy_mutex();
}
EXPECT(destroyed_meanwhile, "failed") {
    RUN(lock_and_unlock, destroy_mutex);
}
EXPECT(local, "misuse", "uses the mutex account.lock, which was not initialised") {
    struct {
        int balance;
        pthread_mutex_t lock;
    } account;
    pthread_mutex_lock(&account.lock);
}
EXPECT(heap, "misuse", "was not initialised") {
    pthread_mutex_trylock(malloc(sizeof mutex));
}
EXPECT(too_small, "crash", "heap block of 8") {
    pthread_mutex_init(malloc(unknown(8)), NULL);
}
EXPECT(copied, "misuse", "is a copy") {
    pthread_mutex_init(&mutex, NULL);
    pthread_mutex_t copy = mutex;
    pthread_mutex_lock(&copy);
}
EXPECT(freed, "crash", "has been freed") {
    pthread_mutex_t *lock = calloc(1, sizeof *lock);
    free(lock);
    pthread_mutex_lock(lock);
}
static void initialise(void) {
    pthread_mutex_init(&mutex, NULL);
}
EXPECT(initialised_when_held, "misuse", "a lock that thread 0 holds") {
    pthread_mutex_lock(&mutex);
    RUN(initialise);
}
EXPECT(c11, "misuse", "was not initialised") {
    mtx_t lock;
    mtx_lock(&lock);
}
EXPECT(condition_destroyed, "misuse", "the condition changed, which has been destroyed") {
    pthread_cond_destroy(&changed), pthread_cond_signal(&changed);
}
EXPECT(condition_local, "misuse", "was not initialised") {
    pthread_cond_t condition;
    pthread_mutex_lock(&mutex), pthread_cond_wait(&condition, &mutex);
}
EXPECT(rwlock_destroyed, "misuse", "has been destroyed") {
    pthread_rwlock_destroy(&rwlock), pthread_rwlock_rdlock(&rwlock);
}
EXPECT(rwlock_held, "misuse", "that is locked") {
    pthread_rwlock_rdlock(&rwlock), pthread_rwlock_destroy(&rwlock);
}
static void unlock_rwlock(void) {
    pthread_rwlock_unlock(&rwlock);
}
EXPECT(rwlock_of_another, "misuse", "does not hold") {
    pthread_rwlock_rdlock(&rwlock), RUN(unlock_rwlock);
}
EXPECT(spin_zero, "misuse", "the spin lock spin, which was not") {
    pthread_spin_lock(&spin);
}
EXPECT(spin_held, "misuse", "that is locked") {
    pthread_spin_init(&spin, 0), pthread_spin_lock(&spin), pthread_spin_destroy(&spin);
}
EXPECT(barrier_zero, "misuse", "was not initialised") {
    pthread_barrier_wait(&barrier);
}
EXPECT(barrier_destroyed, "misuse", "has been destroyed") {
    pthread_barrier_init(&barrier, NULL, 1), pthread_barrier_destroy(&barrier);
    pthread_barrier_wait(&barrier);
}
static void take_unit(void) {
    sem_wait(&units);
}
static void destroy_units(void) {
    sem_destroy(&units);
}
EXPECT(semaphore_zero, "misuse", "was not initialised") {
    sem_post(&units);
}
EXPECT(semaphore_awaited, "failed") {
    sem_init(&units, 0, 0), RUN(take_unit, destroy_units);
}
EXPECT(key_zero, "misuse", "never created") {
    pthread_setspecific(key, &key);
}
EXPECT(key_deleted, "misuse", "has been deleted") {
    pthread_key_create(&key, NULL), pthread_key_delete(key), unknown(!pthread_getspecific(key));
}
EXPECT(once_local, "misuse", "was not initialised") {
    pthread_once_t once;
    pthread_once(&once, initialise);
}
EXPECT(handle_local, "misuse", "never created") {
    pthread_t threads[2];
    pthread_create(&threads[0], NULL, nothing, NULL);
    for (int i = 0; i < unknown(2); i++) pthread_join(threads[i], NULL);
}
EXPECT(join_detached, "misuse", "has been detached") {
    pthread_t thread = spawn(nothing, NULL);
    pthread_detach(thread), pthread_join(thread, NULL);
}
EXPECT(attributes_local, "misuse", "not initialised") {
    pthread_attr_t attributes;
    pthread_create(&(pthread_t){0}, &attributes, nothing, NULL);
}

__attribute__((noinline)) static void use_local_objects(void) {
    pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER, later;
    pthread_mutex_init(&later, NULL);
    pthread_mutex_lock(&lock), pthread_mutex_lock(&later);
    pthread_mutex_unlock(&lock), pthread_mutex_unlock(&later);
    pthread_mutex_destroy(&lock), pthread_mutex_destroy(&later);
}
static void await_ready(void) {
    pthread_mutex_lock(&mutex);
    while (!ready) pthread_cond_wait(&changed, &mutex);
    pthread_mutex_unlock(&mutex);
}
static void wake_and_destroy(void) {
    pthread_mutex_lock(&mutex);
    ready = 1;
    pthread_cond_broadcast(&changed);
    pthread_cond_destroy(&changed);
    pthread_mutex_unlock(&mutex);
}
static void meet_and_destroy(void) {
    if (pthread_barrier_wait(&barrier)) pthread_barrier_destroy(&barrier);
}
EXPECT(legal, "verified") {
    use_local_objects(), use_local_objects();
    destroy_mutex(), initialise(), lock_and_unlock();
    pthread_mutex_lock(calloc(1, sizeof mutex));
    RUN(await_ready, wake_and_destroy);
    pthread_barrier_init(&barrier, NULL, 2);
    RUN(meet_and_destroy, meet_and_destroy);
}

static void prefer(int kind) {
    pthread_rwlockattr_t attributes;
    pthread_rwlockattr_init(&attributes);
    pthread_rwlockattr_setkind_np(&attributes, kind);
    pthread_rwlock_init(&rwlock, &attributes);
}
static void write_once(void) {
    pthread_rwlock_wrlock(&rwlock), ready++, unlock_rwlock();
}
static void read_once(void) {
    pthread_rwlock_rdlock(&rwlock), unknown(ready), unlock_rwlock();
}
static void read_twice(void) {
    pthread_rwlock_rdlock(&rwlock), read_once(), unlock_rwlock();
}
static void try_again(void) {
    pthread_rwlock_rdlock(&rwlock);
    assert(pthread_rwlock_tryrdlock(&rwlock) == 0);
    unlock_rwlock(), unlock_rwlock();
}
static void write_impatiently(void) {
    if (pthread_rwlock_timedwrlock(&rwlock, &(struct timespec){0}) == 0) unlock_rwlock();
}
enum { WRITERS = PTHREAD_RWLOCK_PREFER_WRITER_NONRECURSIVE_NP };
EXPECT(readers_first, "verified") {
    RUN(read_twice, try_again, write_once);
}
EXPECT(writers_in_name_only, "verified") {
    prefer(PTHREAD_RWLOCK_PREFER_WRITER_NP), RUN(read_twice, write_once);
}
EXPECT(writers_first, "deadlock", "where writers go first") {
    prefer(WRITERS), RUN(read_twice, write_once);
}
EXPECT(writers_first_try, "assertion") {
    prefer(WRITERS), RUN(try_again, write_once);
}
EXPECT(writers_first_fine, "verified") {
    prefer(WRITERS), RUN(read_once, write_once, write_once);
}
EXPECT(writer_gives_up, "verified") {
    prefer(WRITERS), RUN(read_twice, write_impatiently);
}

static atomic_int counter;
static void load_counter(void) {
    unknown(counter);
}
static void initialise_counter(void) {
    atomic_init(&counter, 1);
}
EXPECT(atomic_initialised_late, "data race", "counter") {
    RUN(load_counter, initialise_counter);
}
EXPECT(atomic_initialised_first, "verified") {
    initialise_counter();
    RUN(load_counter, load_counter);
    assert(counter == 1);
}

static pthread_t own_handle;
static void *read_own_handle(void *unused) {
    lock_and_unlock();
    assert(pthread_equal(own_handle, pthread_self()));
    return unused;
}
EXPECT(handle_read_early, "data race", "own_handle") {
    pthread_create(&own_handle, NULL, read_own_handle, NULL);
    pthread_join(own_handle, NULL);
}
EXPECT(handle_read_after_lock, "verified") {
    pthread_mutex_lock(&mutex);
    pthread_create(&own_handle, NULL, read_own_handle, NULL);
    pthread_mutex_unlock(&mutex);
    pthread_join(own_handle, NULL);
}
