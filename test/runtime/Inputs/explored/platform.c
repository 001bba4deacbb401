/* The platform layer, for `monc explore`. docs/runtime.md lists what it assumes. */
#include "platform/platform.h"

#include <assert.h>
#include <errno.h>

enum { MOST_THREADS = 3 };

/* Without naps, a plain release has a full fence instead, and a lost wake-up is a deadlock. */
static bool has_naps;

/* The mutex stands for the kernel's own locks and barriers. */
static struct {
    pthread_mutex_t mutex;
    struct bed {
        const unsigned *word; /* null unless its thread sleeps there */
        bool is_napping;
        bool is_nap_due; /* a plain release has become visible since its last nap */
        pthread_cond_t alarm;
    } beds[MOST_THREADS];
} kernel = {.mutex = PTHREAD_MUTEX_INITIALIZER};

static _Thread_local struct {
    struct bed *bed;
    monc_time clock;
    bool has_napped, has_unseen_release;
} own;

static void begin_call(int thread) {
    own.bed = &kernel.beds[thread];
    own.clock = SECOND;
}

/* Stands where monc_unlock has its compiler barrier. */
static void after_plain_release(void) {
    if (has_naps)
        own.has_unseen_release = true;
    else
        __atomic_thread_fence(__ATOMIC_SEQ_CST);
}

/* The other half of that barrier. Any time after the call, its release becomes visible, and each
 * thread's present or next nap ends after that. */
static void end_call(void) {
    if (!own.has_unseen_release) return;
    own.has_unseen_release = false;
    pthread_mutex_lock(&kernel.mutex);
    for (struct bed *bed = kernel.beds; bed < kernel.beds + MOST_THREADS; bed++) {
        bed->is_nap_due = bed != own.bed;
        if (bed->is_napping) pthread_cond_signal(&bed->alarm);
    }
    pthread_mutex_unlock(&kernel.mutex);
}

/* Returns true if the time is up. The explorer lets a timed wait end at any moment. */
static bool lie_down(bool is_nap, bool is_time_limit) {
    static const struct timespec any_moment;
    struct bed *bed = own.bed;
    bool is_up = false;
    bed->is_napping = is_nap;
    if (is_time_limit || (is_nap && !own.has_napped && !bed->is_nap_due))
        is_up = pthread_cond_timedwait(&bed->alarm, &kernel.mutex, &any_moment) == ETIMEDOUT;
    else if (!is_nap || !bed->is_nap_due)
        pthread_cond_wait(&bed->alarm, &kernel.mutex);
    bed->is_napping = false;
    if (!is_nap || !(is_up || bed->is_nap_due)) return is_up;
    bed->is_nap_due = false;
    own.has_napped = true;
    return true;
}

void monc_os_sleep(const unsigned *word, unsigned expected, monc_time limit) {
    /* Only the program's limits have the odd nanosecond of monc_deadline_after. */
    bool is_time_limit = limit != NEVER && limit % MICROSECOND != 0;
    bool is_nap = has_naps && limit != NEVER && !is_time_limit;
    bool is_up = false;
    pthread_mutex_lock(&kernel.mutex);
    if (__atomic_load_n(word, __ATOMIC_RELAXED) == expected) {
        own.bed->word = word;
        is_up = lie_down(is_nap, is_time_limit);
        own.bed->word = NULL;
    }
    pthread_mutex_unlock(&kernel.mutex);
    if (is_up) own.clock += (limit + MICROSECOND - 1) / MICROSECOND * MICROSECOND;
}

bool monc_os_wake(const unsigned *word) {
    struct bed *found = NULL;
    pthread_mutex_lock(&kernel.mutex);
    for (struct bed *bed = kernel.beds; bed < kernel.beds + MOST_THREADS; bed++)
        if (bed->word == word && (!found || monc_choose(2))) found = bed;
    if (found) {
        found->word = NULL;
        pthread_cond_signal(&found->alarm);
    }
    pthread_mutex_unlock(&kernel.mutex);
    return found;
}

monc_time monc_os_now(void) {
    return own.clock;
}

bool monc_os_on_own_stack(const void *address) {
    (void)address;
    return false;
}

bool monc_os_is_real_time(void) {
    return false;
}

bool monc_os_has_own_allocator(void) {
    return true;
}

/* The first visits to a line take so long that an entrant which loses twice counts as starved.
 * Later ones take no time, so that the states come to an end. */
void monc_os_hold_signals(void) {
    if (own.clock < SECOND + MILLISECOND) own.clock += 600 * MICROSECOND;
}

void monc_os_allow_signals(void) {
}
