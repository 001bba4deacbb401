#include "model/life.h"

#include "model/allocation.h"
#include "model/buffer.h"
#include "run/bounds.h"
#include "run/memory.h"
#include "run/names.h"
#include "run/narrate.h"
#include "run/run.h"

#include <pthread.h>
#include <semaphore.h>

enum { DESTROYED = 0x0dead0ff };

static const struct {
    const char *noun;
    size_t size;
    size_t mark_offset; /* clear of what the model keeps in the object, and of glibc's flags */
    bool has_static_initialiser;
} kinds[] = {[LIFE_MUTEX] = {"mutex", sizeof(pthread_mutex_t), 0, true},
             [LIFE_SPIN_LOCK] = {"spin lock", sizeof(pthread_spinlock_t), 0, false},
             [LIFE_RWLOCK] = {"read-write lock", sizeof(pthread_rwlock_t), 0, true},
             [LIFE_CONDITION] = {"condition", sizeof(pthread_cond_t), 0, true},
             [LIFE_BARRIER] = {"barrier", sizeof(pthread_barrier_t), sizeof(int), false},
             [LIFE_SEM] = {"semaphore", sizeof(sem_t), sizeof(int), false}};

static uint32_t *mark_of(const volatile void *object, enum life_kind kind) {
    return (uint32_t *)((uintptr_t)object + kinds[kind].mark_offset);
}

static uint32_t live_mark(const volatile void *object, enum life_kind kind) {
    return (uint32_t)hash_mix(kind, (uintptr_t)object) >> 2 | UINT32_C(1) << 30;
}

static void set_mark(volatile void *object, enum life_kind kind, uint32_t mark) {
    bounds_check_access((uintptr_t)object, kinds[kind].size);
    memory_write((void *)object, kinds[kind].mark_offset + sizeof mark);
    *mark_of(object, kind) = mark;
}

void life_begin(volatile void *object, enum life_kind kind) {
    set_mark(object, kind, live_mark(object, kind));
}

void life_end(volatile void *object, enum life_kind kind) {
    life_require(object, kind);
    set_mark(object, kind, DESTROYED);
}

bool life_has_begun(const volatile void *object, enum life_kind kind) {
    uint32_t mark = *mark_of(object, kind);
    return mark == live_mark(object, kind) || (mark == 0 && kinds[kind].has_static_initialiser);
}

void life_require(const volatile void *object, enum life_kind kind) {
    if (life_has_begun(object, kind)) return;
    uint32_t mark = *mark_of(object, kind);
    /* The schedule of an old token goes on to the failure that it was made for. */
    if (run->schedule.is_v1 && kind != LIFE_BARRIER) return;
    bounds_check_access((uintptr_t)object, kinds[kind].size);
    const char *name = is_narrating() ? names_of_address((uintptr_t)object) : "";
    const char *fault = mark == DESTROYED ? "has been destroyed"
                        : mark >> 30 == 1 ? "is a copy of one that was initialised elsewhere"
                                          : "was not initialised";
    run_fail(ENDING_MISUSE, "uses the %s %s, which %s", kinds[kind].noun, name, fault);
}

/* Attributes have no room for a mark. Dead ones hold what new memory does. */
void life_read_attributes(const void *attributes, size_t size) {
    static const unsigned char junk[sizeof(int)] = {JUNK, JUNK, JUNK, JUNK};
    buffer_read(attributes, size);
    if (memcmp(attributes, junk, sizeof junk) == 0 && !run->schedule.is_v1)
        run_fail(ENDING_MISUSE,
                 "uses attributes that were not initialised, or have been destroyed");
}

int life_end_attributes(void *attributes, size_t size) {
    life_read_attributes(attributes, size);
    buffer_write(attributes, size);
    memset(attributes, JUNK, size);
    return 0;
}
