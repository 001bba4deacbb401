/* The language's semaphores, and sem_t.
 *
 * Any waiter may get a unit here, although the language's go to the oldest. No program can tell:
 * it cannot see that a thread has begun to wait, so the one that is served could have come first.
 */
#include "model/life.h"
#include "model/monitor.h"
#include "model/time.h"
#include "run/memory.h"
#include "run/narrate.h"
#include "run/scheduler.h"

#include <errno.h>
#include <limits.h>
#include <monc/semaphore.h>
#include <semaphore.h>

/* Returns the value, once the thread has been picked. */
static int reach(void *address, bool is_binary, struct operation operation) {
    struct object *object = operation.object = object_at(address);
    bool is_first_use = !object->is_semaphore;
    object->is_semaphore = true;
    object->is_binary = is_binary;
    operation.waits_for = "waits for a unit of $n";
    (void)*(volatile const char *)address; /* a bad pointer is this thread's crash */
    bool is_posix = !operation.site;
    if (is_posix) life_require(address, LIFE_SEM);
    if (is_first_use) object->starts_at_one = object_units(object) == 1;
    scheduler_point(&operation);
    if (is_posix) life_require(address, LIFE_SEM);
    int units = object_units(object);
    if (operation.site && units < 0)
        monc_misuse(operation.site, "the semaphore's value is negative");
    if (operation.site && is_binary && units > 1)
        monc_misuse(operation.site, "the binary semaphore's value is above 1");
    return units;
}

static void set_units(void *address, bool is_binary, int units) {
    if (is_binary)
        *(binary_semaphore *)address = (binary_semaphore)units;
    else
        *(semaphore *)address = units;
}

static bool take(void *address, bool is_binary, struct operation operation) {
    int units = reach(address, is_binary, operation);
    NARRATE_KIND(units ? HAPPENING_TAKES_LEAVING : HAPPENING_GETS_NO_UNIT, .site = operation.site,
                 .object = address, .value = units - 1);
    if (units == 0) return false;
    set_units(address, is_binary, units - 1);
    struct object *object = object_at(address);
    if (object->starts_at_one && units == 1) object->holder = self;
    spin_note_take(object);
    return true;
}

static bool give(void *address, bool is_binary, monc_site site) {
    int units = reach(address, is_binary, (struct operation){.site = site});
    if (units == INT_MAX) return false;
    bool is_lost = is_binary && units == 1;
    NARRATE_KIND(is_lost ? HAPPENING_GIVES_IN_VAIN : HAPPENING_GIVES_MAKING, .site = site,
                 .object = address, .value = units + 1);
    if (!is_lost) set_units(address, is_binary, units + 1);
    struct object *object = object_at(address);
    object->holder = NULL;
    spin_note_give(object);
    return true;
}

void monc_semaphore_P(void *address, monc_bool is_binary, monc_site site) {
    take(address, is_binary, (struct operation){.need = NEED_UNIT, .site = site});
}

void monc_semaphore_V(void *address, monc_bool is_binary, monc_site site) {
    if (!give(address, is_binary, site)) monc_misuse(site, "the semaphore's value is too large");
}

monc_bool monc_semaphore_try_P(void *address, monc_bool is_binary, monc_site site) {
    return take(address, is_binary, (struct operation){.site = site});
}

/* Since a time-out may fire at any moment, a timed wait is one try at a moment of any choice. */
monc_bool monc_semaphore_P_for(void *address, monc_bool is_binary, double ms, monc_site site) {
    if (monitor_limit_is_up(ms, site)) return monc_semaphore_try_P(address, is_binary, site);
    struct operation operation = {.need = ms >= ENDLESS_MS ? NEED_UNIT : NEED_NOTHING,
                                  .gives_way = true,
                                  .arguments = {time_bits(ms)},
                                  .site = site};
    if (take(address, is_binary, operation)) return true;
    time_pass(ms / 1000);
    return false;
}

static int fail_with(int error) {
    errno = error;
    return -1;
}

int model_sem_init(sem_t *posix, int is_shared, unsigned units) {
    (void)is_shared;
    if (units > INT_MAX) return fail_with(EINVAL);
    life_begin(posix, LIFE_SEM);
    set_units(posix, false, (int)units);
    return 0;
}

int model_sem_destroy(sem_t *posix) {
    life_end(posix, LIFE_SEM);
    /* A thread that still waits goes on, and finds it destroyed. */
    set_units(posix, false, 1);
    return 0;
}

int model_sem_wait(sem_t *posix) {
    take(posix, false, (struct operation){.need = NEED_UNIT});
    return 0;
}

int model_sem_trywait(sem_t *posix) {
    return take(posix, false, (struct operation){0}) ? 0 : fail_with(EAGAIN);
}

int model_sem_timedwait(sem_t *posix, const struct timespec *deadline) {
    if (take(posix, false,
             (struct operation){.gives_way = true, .arguments = {(uintptr_t)deadline}}))
        return 0;
    return fail_with(time_expire(deadline));
}

int model_sem_clockwait(sem_t *posix, clockid_t clock, const struct timespec *deadline) {
    (void)clock;
    return model_sem_timedwait(posix, deadline);
}

int model_sem_post(sem_t *posix) {
    return give(posix, false, NULL) ? 0 : fail_with(EOVERFLOW);
}

int model_sem_getvalue(sem_t *posix, int *value) {
    int units = reach(posix, false,
                      (struct operation){.only_reads = true, .arguments = {(uintptr_t)value}});
    narrate_value(HAPPENING_READS, posix, units);
    memory_write(value, sizeof *value);
    *value = units;
    return 0;
}
