/* The runtime's own sources as one unit, in place of the explorer's model of the constructs. Only
 * what serves forks, libraries, deadlock reports and race detectors is left out. */
#include <monc/check.h>

/* From here on the headers give the real inline paths. */
#undef MONC_OUT_OF_LINE
#undef MONC_INLINE
#define MONC_INLINE static inline

static void after_plain_release(void);
#define __atomic_signal_fence(order) after_plain_release()

/* The explorer does not see into assembly. */
#define MONC_FLOAT_MODE_H
#define KNOWS_FLOAT_MODE 1
#define get_float_mode() 0U
#define set_float_mode(mode) (void)(mode)

/* No thread is cancelled. */
#include <pthread.h>
#define pthread_setcancelstate(state, old) (*(old) = (state))

/* The atomics alone must order everything. */
#define MONC_SANITIZER_H
#define monc_under_valgrind false
#define sanitizer_acquire(address) (void)(address)
#define sanitizer_release(address) (void)(address)
#define sanitizer_ignore(address, size) (void)(address)

#include "process.h"

/* To read what never changes here need not be a step of the schedule. */
#define IS_FIXED(address)                                                                          \
    ((const void *)(address) == monc_is_alone || (const void *)(address) == &monc_process)
#define __atomic_load_n(address, order)                                                            \
    (IS_FIXED(address) ? *(address) : __atomic_load_n(address, order))

#include "entrance.c"
#include "guards.c"
#include "lot.c"
#include "monitor.c"
#include "park.c"
#include "queue.c"
#include "semaphore.c"
#include "succession.c"
#include "thread.c"
#include "wait.c"
#include "waiters.c"

#include "platform.c"

#pragma GCC diagnostic ignored "-Wunused-parameter"

#ifdef REAL_LATCH
#include "latch.c"
#else
/* A latch promises what a mutex does, and a mutex takes far fewer steps. */
static pthread_mutex_t mutexes[1 + (2 << MONC_BUCKET_BITS)];

static pthread_mutex_t *mutex_for(const monc_latch *latch) {
    for (int i = 0; i < 2 << MONC_BUCKET_BITS; i++)
        if (latch == &monc_buckets[i].latch) return &mutexes[1 + i];
    assert(latch == &monc_process->copies_latch);
    return &mutexes[0];
}

void monc_latch_take(monc_latch *latch) {
    pthread_mutex_lock(mutex_for(latch));
}

void monc_latch_drop(monc_latch *latch) {
    pthread_mutex_unlock(mutex_for(latch));
}
#endif

/* In place of patience.c, every spin is one look. */
unsigned monc_linger(monc_sleeper *sleeper, monc_time deadline) {
    return posted_events(sleeper);
}

unsigned monc_linger_briefly(monc_sleeper *sleeper, monc_time deadline) {
    return posted_events(sleeper);
}

/* The caller has just looked, or is about to. */
bool monc_spin_for_lock(monc_lock *lock) {
    return false;
}

void monc_let_stores_settle(void) {
}

void monc_note_handover(monc_handover kind, monc_site site) {
}

void monc_note_waiting(monc_site site, bool is_in_crowd) {
}

void monc_give_way(monc_site site) {
}

static monc_process_state process = {.id = 1};
monc_process_state *monc_process = &process;
monc_bucket *monc_buckets = process.buckets;
monc_copy monc_this_copy;
const char *monc_is_alone = &(const char){0};

void monc_take_over(unsigned *owner) {
    *owner = process.id;
}

bool monc_deadlock_is_watched(void) {
    return false;
}

void monc_deadlock_add_thread(void) {
}

void monc_deadlock_remove_thread(void) {
}

/* Nothing here leads to these. */
#define UNREACHED(declaration)                                                                     \
    declaration {                                                                                  \
        abort();                                                                                   \
    }
UNREACHED(void monc_attach(void));
UNREACHED(void monc_forbid_sharing(const void *object, monc_site site));
UNREACHED(void monc_misuse_by_reentry(monc_site site, monc_site first_site));
UNREACHED(monc_time monc_deadlock_begin_wait(void));
UNREACHED(void monc_deadlock_end_wait(void));
UNREACHED(void monc_deadlock_look(void));
