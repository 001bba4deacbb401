/* Read-write locks. As in glibc by default, a waiting writer does not keep readers out. */
#include "model/time.h"
#include "run/memory.h"
#include "run/narrate.h"
#include "run/scheduler.h"

#include <errno.h>
#include <pthread.h>

static int take(pthread_rwlock_t *address, enum need need, struct operation operation) {
    struct object *lock = operation.object = object_at(address);
    if (lock->owner == self && (operation.need == need || operation.gives_way)) return EDEADLK;
    operation.waits_for = "waits to lock $n";
    scheduler_point(&operation);
    if (!object_meets(lock, need)) {
        NARRATE(FINDS_LOCKED, .object = address);
        return EBUSY;
    }
    NARRATE(LOCKS, .object = address, .detail = need == NEED_FREE ? " to write" : " to read");
    if (need == NEED_FREE)
        lock->owner = self;
    else
        lock->readers++;
    spin_note_effect();
    return 0;
}

static int take_before(pthread_rwlock_t *address, enum need need, const struct timespec *deadline) {
    int result = take(address, need,
                      (struct operation){.gives_way = true, .arguments = {(uintptr_t)deadline}});
    return result == EBUSY ? time_expire(deadline) : result;
}

int model_pthread_rwlock_destroy(pthread_rwlock_t *lock) {
    memory_write(lock, 1);
    return 0;
}

int model_pthread_rwlock_init(pthread_rwlock_t *lock) {
    return model_pthread_rwlock_destroy(lock);
}

int model_pthread_rwlock_rdlock(pthread_rwlock_t *lock) {
    return take(lock, NEED_NO_WRITER, (struct operation){.need = NEED_NO_WRITER});
}

int model_pthread_rwlock_wrlock(pthread_rwlock_t *lock) {
    return take(lock, NEED_FREE, (struct operation){.need = NEED_FREE});
}

int model_pthread_rwlock_tryrdlock(pthread_rwlock_t *lock) {
    return take(lock, NEED_NO_WRITER, (struct operation){0});
}

int model_pthread_rwlock_trywrlock(pthread_rwlock_t *lock) {
    return take(lock, NEED_FREE, (struct operation){0});
}

int model_pthread_rwlock_timedrdlock(pthread_rwlock_t *lock, const struct timespec *deadline) {
    return take_before(lock, NEED_NO_WRITER, deadline);
}

int model_pthread_rwlock_timedwrlock(pthread_rwlock_t *lock, const struct timespec *deadline) {
    return take_before(lock, NEED_FREE, deadline);
}

int model_pthread_rwlock_unlock(pthread_rwlock_t *address) {
    struct object *lock = object_at(address);
    scheduler_point(&(struct operation){.object = lock});
    if (lock->owner == self)
        lock->owner = NULL;
    else if (lock->readers > 0)
        lock->readers--;
    else
        run_fail(ENDING_MISUSE, "unlocks a lock that it does not hold");
    NARRATE(UNLOCKS, .object = address);
    spin_note_effect();
    return 0;
}
