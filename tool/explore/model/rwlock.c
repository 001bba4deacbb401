/* Read-write locks. As in glibc, a waiting writer keeps readers out only if the lock is of the kind
 * PTHREAD_RWLOCK_PREFER_WRITER_NONRECURSIVE_NP. */
#include "model/life.h"
#include "model/time.h"
#include "run/narrate.h"
#include "run/scheduler.h"
#include "support/system.h"

#include <errno.h>
#include <pthread.h>

/* One for each read lock that is held. */
static struct hold {
    const struct object *lock;
    const struct thread *reader;
} *holds;
static size_t hold_count, hold_capacity;

static void forget_earlier_runs(void) {
    static uint64_t serial;
    if (serial != run_serial()) hold_count = 0;
    serial = run_serial();
}

static void add_hold(struct object *lock) {
    forget_earlier_runs();
    if (hold_count == hold_capacity) {
        hold_capacity = 2 * hold_capacity + MAX_THREADS;
        holds = resize(holds, hold_capacity * sizeof *holds);
    }
    holds[hold_count++] = (struct hold){lock, self};
    lock->readers++;
    lock->reader_set |= set_of(self->id);
}

static bool drop_hold(struct object *lock) {
    forget_earlier_runs();
    for (size_t i = 0; lock->readers > 0 && i < hold_count; i++) {
        if (holds[i].lock != lock || (holds[i].reader != self && !run->schedule.is_v1)) continue;
        holds[i] = holds[--hold_count];
        lock->readers--;
        lock->reader_set = 0;
        for (size_t k = 0; k < hold_count; k++)
            if (holds[k].lock == lock) lock->reader_set |= set_of(holds[k].reader->id);
        return true;
    }
    return false;
}

static bool prefers_writers(const pthread_rwlock_t *address) {
    return address->__data.__flags == PTHREAD_RWLOCK_PREFER_WRITER_NONRECURSIVE_NP &&
           !run->schedule.is_v1;
}

/* Such a writer takes two steps: it shuts the door on new readers, and then waits for the old. */
static void wait_as_preferred_writer(struct object *lock, const struct operation *operation) {
    scheduler_point(&(struct operation){.object = lock, .arguments = {operation->arguments[0], 1}});
    if (object_meets(lock, NEED_FREE)) return;
    NARRATE(ARRIVES, .object = lock->address);
    lock->waiting_writers++;
    spin_note_effect();
    scheduler_point(operation);
    lock->waiting_writers--;
    spin_note_effect();
}

static int take(pthread_rwlock_t *address, enum need need, struct operation operation) {
    life_require(address, LIFE_RWLOCK);
    struct object *lock = operation.object = object_at(address);
    bool may_wait = operation.need == need || operation.gives_way;
    if (lock->owner == self && may_wait) return EDEADLK;
    bool is_behind_writers = need == NEED_NO_WRITER && prefers_writers(address);
    operation.waits_for =
        is_behind_writers ? "waits to lock $n, where writers go first" : "waits to lock $n";
    if (need == NEED_FREE && may_wait && prefers_writers(address))
        wait_as_preferred_writer(lock, &operation);
    else
        scheduler_point(&operation);
    life_require(address, LIFE_RWLOCK);
    if (!object_meets(lock, need)) {
        NARRATE(FINDS_LOCKED, .object = address);
        return EBUSY;
    }
    NARRATE(LOCKS, .object = address, .detail = need == NEED_FREE ? " to write" : " to read");
    if (need == NEED_FREE)
        lock->owner = self;
    else
        add_hold(lock);
    spin_note_effect();
    return 0;
}

static int take_before(pthread_rwlock_t *address, enum need need, const struct timespec *deadline) {
    int result = take(address, need,
                      (struct operation){.gives_way = true, .arguments = {(uintptr_t)deadline}});
    return result == EBUSY ? time_expire(deadline) : result;
}

int model_pthread_rwlock_init(pthread_rwlock_t *address, const pthread_rwlockattr_t *attributes) {
    int kind = PTHREAD_RWLOCK_DEFAULT_NP;
    if (attributes) {
        life_read_attributes(attributes, sizeof *attributes);
        pthread_rwlockattr_getkind_np(attributes, &kind);
    }
    life_begin(address, LIFE_RWLOCK);
    address->__data.__flags = (unsigned)kind;
    object_at(address)->owner = NULL;
    object_at(address)->readers = 0;
    object_at(address)->reader_set = 0;
    return 0;
}

int model_pthread_rwlock_destroy(pthread_rwlock_t *address) {
    if (!object_meets(object_at(address), NEED_FREE))
        run_fail(ENDING_MISUSE, "destroys a read-write lock that is locked");
    life_end(address, LIFE_RWLOCK);
    return 0;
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

int model_pthread_rwlock_clockrdlock(pthread_rwlock_t *lock, clockid_t clock,
                                     const struct timespec *deadline) {
    (void)clock;
    return take_before(lock, NEED_NO_WRITER, deadline);
}

int model_pthread_rwlock_clockwrlock(pthread_rwlock_t *lock, clockid_t clock,
                                     const struct timespec *deadline) {
    (void)clock;
    return take_before(lock, NEED_FREE, deadline);
}

int model_pthread_rwlock_unlock(pthread_rwlock_t *address) {
    life_require(address, LIFE_RWLOCK);
    struct object *lock = object_at(address);
    scheduler_point(&(struct operation){.object = lock});
    if (lock->owner == self)
        lock->owner = NULL;
    else if (!drop_hold(lock))
        run_fail(ENDING_MISUSE, "unlocks a lock that it does not hold");
    NARRATE(UNLOCKS, .object = address);
    spin_note_effect();
    return 0;
}
