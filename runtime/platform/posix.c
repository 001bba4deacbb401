/* Sleeping and waking with POSIX threads alone: sleepers are listed in a table, by address. */
#define _POSIX_C_SOURCE 200809L
#include "platform.h"

#ifndef MONC_PLATFORM_FUTEX

#include <errno.h>
#include <time.h>

typedef struct os_sleeper {
    const unsigned *word; /* null once it is woken */
    pthread_cond_t woken;
    struct os_sleeper *next;
} os_sleeper;

typedef struct os_bucket os_bucket;

static monc_os_table *sleep_table;
static pthread_condattr_t monotonic;

enum { OS_BUCKETS = sizeof sleep_table->buckets / sizeof *sleep_table->buckets };

void monc_os_clear_table(monc_os_table *table) {
    for (os_bucket *each = table->buckets; each < table->buckets + OS_BUCKETS; each++) {
        pthread_mutex_init(&each->mutex, NULL);
        each->sleepers = NULL;
    }
}

void monc_os_use_table(monc_os_table *table) {
    pthread_condattr_init(&monotonic);
    pthread_condattr_setclock(&monotonic, CLOCK_MONOTONIC);
    sleep_table = table;
}

static os_bucket *lock_os_bucket(const unsigned *word) {
    os_bucket *found = &sleep_table->buckets[(uintptr_t)word % OS_BUCKETS];
    pthread_mutex_lock(&found->mutex);
    return found;
}

static void wait_to_be_woken(os_sleeper *self, pthread_mutex_t *mutex, monc_time limit) {
    int cancel_state = monc_os_defer_cancel();
    if (limit == NEVER) {
        pthread_cond_wait(&self->woken, mutex);
    } else {
        monc_time end = monc_os_now() + limit;
        struct timespec deadline = {(time_t)(end / SECOND), (long)(end % SECOND)};
        pthread_cond_timedwait(&self->woken, mutex, &deadline);
    }
    monc_os_restore_cancel(cancel_state);
}

static void sleep_in(os_bucket *place, const unsigned *word, monc_time limit) {
    os_sleeper self = {.word = word, .next = place->sleepers};
    pthread_cond_init(&self.woken, &monotonic);
    place->sleepers = &self;
    wait_to_be_woken(&self, &place->mutex, limit);
    os_sleeper **link = &place->sleepers;
    while (*link != &self) link = &(*link)->next;
    *link = self.next;
    pthread_cond_destroy(&self.woken);
}

void monc_os_sleep(const unsigned *word, unsigned expected, monc_time limit) {
    int saved_errno = errno;
    os_bucket *place = lock_os_bucket(word);
    if (__atomic_load_n(word, __ATOMIC_RELAXED) == expected) sleep_in(place, word, limit);
    pthread_mutex_unlock(&place->mutex);
    errno = saved_errno;
}

bool monc_os_wake(const unsigned *word) {
    int saved_errno = errno;
    os_bucket *place = lock_os_bucket(word);
    os_sleeper *oldest = NULL;
    for (os_sleeper *each = place->sleepers; each; each = each->next)
        if (each->word == word) oldest = each;
    if (oldest) {
        oldest->word = NULL;
        pthread_cond_signal(&oldest->woken);
    }
    pthread_mutex_unlock(&place->mutex);
    errno = saved_errno;
    return oldest != NULL;
}

#endif
