/* Sleeping and waking with POSIX threads alone: sleepers are listed in a table, by address. */
#define _POSIX_C_SOURCE 200809L
#include "platform.h"

#ifndef MONC_PLATFORM_FUTEX

#include <errno.h>
#include <time.h>

typedef struct sleeper {
    const unsigned *word; /* null once it is woken */
    pthread_cond_t woken;
    struct sleeper *next;
} sleeper;

typedef struct {
    pthread_mutex_t mutex;
    sleeper *sleepers;
} slot;

enum { SLOTS = 251 };
static slot slots[SLOTS];
static pthread_condattr_t monotonic;

static void clear_table(void) {
    for (slot *each = slots; each < slots + SLOTS; each++) {
        pthread_mutex_init(&each->mutex, NULL);
        each->sleepers = NULL;
    }
}

static void set_up(void) {
    pthread_condattr_init(&monotonic);
    pthread_condattr_setclock(&monotonic, CLOCK_MONOTONIC);
    clear_table();
    pthread_atfork(NULL, NULL, clear_table);
}

static slot *lock_slot(const unsigned *word) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, set_up);
    slot *found = &slots[(uintptr_t)word % SLOTS];
    pthread_mutex_lock(&found->mutex);
    return found;
}

static void wait_to_be_woken(sleeper *self, pthread_mutex_t *mutex, monc_time limit) {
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

static void sleep_in(slot *place, const unsigned *word, monc_time limit) {
    sleeper self = {.word = word, .next = place->sleepers};
    pthread_cond_init(&self.woken, &monotonic);
    place->sleepers = &self;
    wait_to_be_woken(&self, &place->mutex, limit);
    sleeper **link = &place->sleepers;
    while (*link != &self) link = &(*link)->next;
    *link = self.next;
    pthread_cond_destroy(&self.woken);
}

void monc_os_sleep(const unsigned *word, unsigned expected, monc_time limit) {
    int saved_errno = errno;
    slot *place = lock_slot(word);
    if (__atomic_load_n(word, __ATOMIC_RELAXED) == expected) sleep_in(place, word, limit);
    pthread_mutex_unlock(&place->mutex);
    errno = saved_errno;
}

void monc_os_wake(const unsigned *word) {
    int saved_errno = errno;
    slot *place = lock_slot(word);
    sleeper *oldest = NULL;
    for (sleeper *each = place->sleepers; each; each = each->next)
        if (each->word == word) oldest = each;
    if (oldest) {
        oldest->word = NULL;
        pthread_cond_signal(&oldest->woken);
    }
    pthread_mutex_unlock(&place->mutex);
    errno = saved_errno;
}

#endif
