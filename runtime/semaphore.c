/* A semaphore is only its value. While threads wait it holds WAITED_ON, which stands for 0, and
 * they are in a line of the lot. Only a thread that holds the bucket's latch sets or
 * clears WAITED_ON. */
#include "lot.h"
#include "park.h"
#include "process.h"
#include "ring.h"
#include "sanitizer.h"

#include <limits.h>
#include <monc/semaphore.h>

enum { WAITED_ON = SHRT_MIN + 1 };

typedef struct {
    void *address;
    bool is_binary;
    monc_site site;
} operand;

typedef struct {
    monc_sleeper sleeper;
    bool is_in_line; /* until a V has chosen it */
    monc_place place;
} unit_waiter;

static operand begin_operation(void *address, bool is_binary, monc_site site) {
    join_process();
    sanitizer_ignore(address, is_binary ? sizeof(binary_semaphore) : sizeof(semaphore));
    return (operand){address, is_binary, site};
}

static int load(operand s) {
    int value = s.is_binary ? __atomic_load_n((binary_semaphore *)s.address, __ATOMIC_RELAXED)
                            : __atomic_load_n((semaphore *)s.address, __ATOMIC_RELAXED);
    if (value < 0 && value != WAITED_ON) monc_misuse(s.site, "the semaphore's value is negative");
    if (value > 1 && s.is_binary) monc_misuse(s.site, "the binary semaphore's value is above 1");
    return value;
}

static bool replace(operand s, int old, int value) {
    binary_semaphore narrow = (binary_semaphore)old;
    if (s.is_binary)
        return __atomic_compare_exchange_n((binary_semaphore *)s.address, &narrow,
                                           (binary_semaphore)value, false, __ATOMIC_ACQ_REL,
                                           __ATOMIC_RELAXED);
    return __atomic_compare_exchange_n((semaphore *)s.address, &old, value, false, __ATOMIC_ACQ_REL,
                                       __ATOMIC_RELAXED);
}

/* With the latch held. WAITED_ON without a waiter is left by a fork, by another process, or by the
 * program. */
static int load_checked(monc_bucket *bucket, operand s) {
    int value = load(s);
    if (value != WAITED_ON || monc_find_line(bucket, s.address)) return value;
    monc_forbid_sharing(s.address, s.site);
    if (!monc_process->is_child) monc_misuse(s.site, "the semaphore's value is negative");
    replace(s, WAITED_ON, 0);
    return 0;
}

static void remove_waiter(monc_bucket *bucket, unit_waiter *leaving, operand s) {
    monc_line *line = monc_find_line(bucket, s.address);
    ring_remove(&line->waiting, &leaving->place.link);
    leaving->is_in_line = false;
    if (!monc_vacate(bucket, line, &leaving->place)) replace(s, WAITED_ON, 0);
}

static bool try_take_unit(operand s) {
    for (int value; (value = load(s)) > 0;)
        if (replace(s, value, value - 1)) return true;
    return false;
}

/* Returns false if it took a unit instead. */
static bool line_up(unit_waiter *self, operand s) {
    monc_bucket *bucket = lock_semaphore_bucket(s.address);
    int value;
    do value = load_checked(bucket, s);
    while (!replace(s, value, value > 0 ? value - 1 : WAITED_ON));
    if (value <= 0) monc_join_line(bucket, s.address, &self->place);
    unlock_bucket(bucket);
    return value <= 0;
}

/* Returns false if a V has chosen this waiter meanwhile. */
static bool leave_line(unit_waiter *self, operand s) {
    monc_bucket *bucket = lock_semaphore_bucket(s.address);
    bool is_in_line = self->is_in_line;
    if (is_in_line) remove_waiter(bucket, self, s);
    unlock_bucket(bucket);
    return is_in_line;
}

static bool wait_for_unit(operand s, monc_time deadline) {
    unit_waiter self = {{.reason = ON_SEMAPHORE, .site = s.site, .semaphore_at = s.address},
                        .is_in_line = true};
    sanitizer_ignore(&self, sizeof self);
    if (!line_up(&self, s) || monc_park(&self.sleeper, deadline)) return true;
    return !leave_line(&self, s) && monc_park(&self.sleeper, NEVER);
}

static bool take(operand s, monc_time deadline) {
    if (!try_take_unit(s) && !(deadline && wait_for_unit(s, deadline))) return false;
    sanitizer_acquire(s.address);
    return true;
}

/* Returns false if the waiters have gone meanwhile. */
static bool serve_oldest(operand s) {
    monc_bucket *bucket = lock_semaphore_bucket(s.address);
    const monc_line *line =
        load_checked(bucket, s) == WAITED_ON ? monc_find_line(bucket, s.address) : NULL;
    unit_waiter *oldest = line ? CONTAINER(unit_waiter, place.link, line->waiting) : NULL;
    if (oldest) remove_waiter(bucket, oldest, s);
    unlock_bucket(bucket);
    if (oldest) post(&oldest->sleeper, GRANTED);
    return oldest != NULL;
}

void monc_semaphore_V(void *address, monc_bool is_binary, monc_site site) {
    operand s = begin_operation(address, is_binary, site);
    sanitizer_release(address);
    for (;;) {
        int value = load(s);
        if (value == INT_MAX) monc_misuse(site, "the semaphore's value is too large");
        if (value == WAITED_ON ? serve_oldest(s) : replace(s, value, is_binary ? 1 : value + 1))
            return;
    }
}

void monc_semaphore_P(void *address, monc_bool is_binary, monc_site site) {
    take(begin_operation(address, is_binary, site), NEVER);
}

monc_bool monc_semaphore_try_P(void *address, monc_bool is_binary, monc_site site) {
    return take(begin_operation(address, is_binary, site), 0);
}

monc_bool monc_semaphore_P_for(void *address, monc_bool is_binary, double ms, monc_site site) {
    return take(begin_operation(address, is_binary, site), monc_deadline_after(ms, site));
}
