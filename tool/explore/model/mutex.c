/* Mutexes and spin locks. */
#include "model/life.h"
#include "model/pthread.h"
#include "model/time.h"
#include "program/imports.h"
#include "run/narrate.h"
#include "run/scheduler.h"

#include <errno.h>

/* glibc's static initialisers put the type here. */
static int type_of(const pthread_mutex_t *mutex) {
    return mutex->__data.__kind & 3;
}

static bool take(const volatile void *address, struct operation operation) {
    struct object *lock = operation.object = object_at(address);
    operation.waits_for = "waits to lock $n";
    if (operation.need == NEED_FREE) NARRATE(ARRIVES, .object = address);
    scheduler_point(&operation);
    NARRATE_KIND(lock->owner ? HAPPENING_FINDS_LOCKED : HAPPENING_LOCKS, .object = address);
    if (lock->owner) return false;
    scheduler_acquire(lock);
    return true;
}

/* Unless some thread can see that the lock is held, the sooner it is free the more can happen. */
void mutex_unlock_to_wait(struct object *mutex, const uint64_t arguments[2]) {
    struct operation operation = {
        .object = mutex, .is_incidental = true, .arguments = {arguments[0], arguments[1]}};
    while (imports->tries_locks && !scheduler_point(&operation)) continue;
    NARRATE(UNLOCKS, .object = mutex->address);
    scheduler_release(mutex);
}

void mutex_lock_after_wait(struct object *mutex, int result) {
    take(mutex->address, (struct operation){.need = NEED_FREE, .arguments = {(uint64_t)result, 1}});
    life_require(mutex->address, LIFE_MUTEX);
}

static int release(const volatile void *address) {
    struct object *lock = object_at(address);
    if (lock->owner != self) run_fail(ENDING_MISUSE, "unlocks a lock that it does not hold");
    mutex_unlock_to_wait(lock, (uint64_t[2]){0});
    return 0;
}

static int lock_mutex(pthread_mutex_t *mutex, struct operation operation) {
    life_require(mutex, LIFE_MUTEX);
    struct object *lock = object_at(mutex);
    if (lock->owner == self && type_of(mutex) == PTHREAD_MUTEX_RECURSIVE) {
        lock->depth++;
        spin_note_effect();
        return 0;
    }
    bool would_wait = operation.need == NEED_FREE || operation.gives_way;
    if (lock->owner == self && type_of(mutex) == PTHREAD_MUTEX_ERRORCHECK && would_wait)
        return EDEADLK;
    bool is_taken = take(mutex, operation);
    life_require(mutex, LIFE_MUTEX);
    return is_taken ? 0 : EBUSY;
}

/* A lock that this thread left locked may have ended with its memory, which is now used again. */
static void begin_life(volatile void *address, enum life_kind kind) {
    struct object *lock = object_at(address);
    if (lock->owner && lock->owner != self && life_has_begun(address, kind))
        run_fail(ENDING_MISUSE, "initialises a lock that thread %d holds", lock->owner->id);
    lock->owner = NULL;
    lock->depth = 0;
    life_begin(address, kind);
}

int mutex_initialise(pthread_mutex_t *mutex, const pthread_mutexattr_t *attributes) {
    begin_life(mutex, LIFE_MUTEX);
    pthread_mutex_t fresh;
    int error = pthread_mutex_init(&fresh, attributes);
    if (!error) mutex->__data.__kind = fresh.__data.__kind;
    return error;
}

int model_pthread_mutex_init(pthread_mutex_t *mutex, const pthread_mutexattr_t *attributes) {
    if (attributes) life_read_attributes(attributes, sizeof *attributes);
    return mutex_initialise(mutex, attributes);
}

int model_pthread_mutex_destroy(pthread_mutex_t *mutex) {
    if (object_at(mutex)->owner) run_fail(ENDING_MISUSE, "destroys a mutex that is locked");
    life_end(mutex, LIFE_MUTEX);
    return 0;
}

int model_pthread_mutex_lock(pthread_mutex_t *mutex) {
    return lock_mutex(mutex, (struct operation){.need = NEED_FREE});
}

int model_pthread_mutex_trylock(pthread_mutex_t *mutex) {
    return lock_mutex(mutex, (struct operation){0});
}

int model_pthread_mutex_timedlock(pthread_mutex_t *mutex, const struct timespec *deadline) {
    int result = lock_mutex(
        mutex, (struct operation){.gives_way = true, .arguments = {(uintptr_t)deadline}});
    return result == EBUSY ? time_expire(deadline) : result;
}

int model_pthread_mutex_clocklock(pthread_mutex_t *mutex, clockid_t clock,
                                  const struct timespec *deadline) {
    (void)clock;
    return model_pthread_mutex_timedlock(mutex, deadline);
}

int model_pthread_mutex_unlock(pthread_mutex_t *mutex) {
    life_require(mutex, LIFE_MUTEX);
    struct object *lock = object_at(mutex);
    bool is_checked =
        type_of(mutex) == PTHREAD_MUTEX_RECURSIVE || type_of(mutex) == PTHREAD_MUTEX_ERRORCHECK;
    if (lock->owner != self && is_checked) return EPERM;
    if (lock->owner != self || lock->depth == 0) return release(mutex);
    lock->depth--;
    spin_note_effect();
    return 0;
}

int model_pthread_spin_init(pthread_spinlock_t *lock) {
    begin_life(lock, LIFE_SPIN_LOCK);
    return 0;
}

int model_pthread_spin_destroy(pthread_spinlock_t *lock) {
    if (object_at(lock)->owner) run_fail(ENDING_MISUSE, "destroys a spin lock that is locked");
    life_end(lock, LIFE_SPIN_LOCK);
    return 0;
}

static int lock_spin_lock(pthread_spinlock_t *lock, enum need need) {
    life_require(lock, LIFE_SPIN_LOCK);
    bool is_taken = take(lock, (struct operation){.need = need});
    life_require(lock, LIFE_SPIN_LOCK);
    return is_taken ? 0 : EBUSY;
}

int model_pthread_spin_lock(pthread_spinlock_t *lock) {
    return lock_spin_lock(lock, NEED_FREE);
}

int model_pthread_spin_trylock(pthread_spinlock_t *lock) {
    return lock_spin_lock(lock, NEED_NOTHING);
}

int model_pthread_spin_unlock(pthread_spinlock_t *lock) {
    life_require(lock, LIFE_SPIN_LOCK);
    return release(lock);
}
