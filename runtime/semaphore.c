/* A semaphore is only its value. While threads wait it holds WAITED_ON, which stands for 0, and
 * they are listed in a table by its address. Only a thread that holds the bucket's latch sets or
 * clears WAITED_ON. */
#include "latch.h"
#include "park.h"
#include "ring.h"
#include "sanitizer.h"

#include <limits.h>
#include <monc/semaphore.h>
#include <string.h>

enum { WAITED_ON = SHRT_MIN + 1 };

typedef struct {
    void *address;
    bool is_binary;
    monc_site site;
} operand;

typedef struct {
    monc_sleeper sleeper;
    const void *address; /* null once a V has chosen it */
    monc_link link;
} unit_waiter;

typedef struct {
    _Alignas(64) monc_latch latch;
    monc_link *waiters;
} bucket;

enum { BUCKETS = 251 };
static bucket table[BUCKETS];

static void forget_waiters(void) {
    memset(table, 0, sizeof table);
}

__attribute__((constructor(101))) static void prepare_for_fork(void) {
    pthread_atfork(NULL, NULL, forget_waiters);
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

static bucket *lock_bucket(operand s) {
    bucket *found = &table[(uintptr_t)s.address % BUCKETS];
    monc_latch_take(&found->latch);
    return found;
}

static unit_waiter *oldest_waiter(const bucket *place, operand s) {
    for (monc_link *link = place->waiters; link; link = ring_next(place->waiters, link))
        if (CONTAINER(unit_waiter, link, link)->address == s.address)
            return CONTAINER(unit_waiter, link, link);
    return NULL;
}

/* With the latch held. Only the program or a fork leaves WAITED_ON without a waiter. */
static int load_checked(const bucket *place, operand s) {
    int value = load(s);
    if (value == WAITED_ON && !oldest_waiter(place, s))
        monc_misuse(s.site, "the semaphore's value is negative, or it had waiters at a fork");
    return value;
}

static void remove_waiter(bucket *place, unit_waiter *leaving, operand s) {
    ring_remove(&place->waiters, &leaving->link);
    leaving->address = NULL;
    if (!oldest_waiter(place, s)) replace(s, WAITED_ON, 0);
}

static bool try_take_unit(operand s) {
    for (int value; (value = load(s)) > 0;)
        if (replace(s, value, value - 1)) return true;
    return false;
}

/* Returns false if it took a unit instead. */
static bool line_up(unit_waiter *self, operand s) {
    bucket *place = lock_bucket(s);
    int value;
    do value = load_checked(place, s);
    while (!replace(s, value, value > 0 ? value - 1 : WAITED_ON));
    if (value <= 0) ring_append(&place->waiters, &self->link);
    monc_latch_drop(&place->latch);
    return value <= 0;
}

/* Returns false if a V has chosen this waiter meanwhile. */
static bool leave_line(unit_waiter *self, operand s) {
    bucket *place = lock_bucket(s);
    bool is_in_line = self->address != NULL;
    if (is_in_line) remove_waiter(place, self, s);
    monc_latch_drop(&place->latch);
    return is_in_line;
}

static bool wait_for_unit(operand s, monc_time deadline) {
    unit_waiter self = {.sleeper = {.reason = ON_SEMAPHORE, .site = s.site}, .address = s.address};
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
    bucket *place = lock_bucket(s);
    unit_waiter *oldest = load_checked(place, s) == WAITED_ON ? oldest_waiter(place, s) : NULL;
    if (oldest) remove_waiter(place, oldest, s);
    monc_latch_drop(&place->latch);
    if (oldest) post(&oldest->sleeper, GRANTED);
    return oldest != NULL;
}

void monc_semaphore_V(void *address, monc_bool is_binary, monc_site site) {
    operand s = {address, is_binary, site};
    sanitizer_release(address);
    for (;;) {
        int value = load(s);
        if (value == INT_MAX) monc_misuse(site, "the semaphore's value is too large");
        if (value == WAITED_ON ? serve_oldest(s) : replace(s, value, is_binary ? 1 : value + 1))
            return;
    }
}

void monc_semaphore_P(void *address, monc_bool is_binary, monc_site site) {
    take((operand){address, is_binary, site}, NEVER);
}

monc_bool monc_semaphore_try_P(void *address, monc_bool is_binary, monc_site site) {
    return take((operand){address, is_binary, site}, 0);
}

monc_bool monc_semaphore_P_for(void *address, monc_bool is_binary, double ms, monc_site site) {
    return take((operand){address, is_binary, site}, monc_deadline_after(ms, site));
}
