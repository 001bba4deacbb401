/* All that the runtime asks of the operating system. No function here changes errno or is a
 * cancellation point. */
#ifndef MONC_PLATFORM_H
#define MONC_PLATFORM_H

#include <pthread.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#if defined(__linux__) && !defined(MONC_PLATFORM_POSIX)
#define MONC_PLATFORM_FUTEX
#endif

/* Nanoseconds on the monotonic clock. */
typedef int64_t monc_time;
#define MICROSECOND INT64_C(1000)
#define MILLISECOND (1000 * MICROSECOND)
#define SECOND (1000 * MILLISECOND)
#define NEVER INT64_MAX

#pragma GCC visibility push(hidden)

/* ---- futex.c or posix.c ---- */

/* What the back end shares with its copies in other libraries. */
#ifdef MONC_PLATFORM_FUTEX
typedef char monc_os_table;
#else
typedef struct {
    struct os_bucket {
        pthread_mutex_t mutex;
        struct os_sleeper *sleepers;
    } buckets[251];
} monc_os_table;
#endif

/* The first makes a table empty, also in the child of a fork. The second precedes all sleeping. */
void monc_os_clear_table(monc_os_table *table);
void monc_os_use_table(monc_os_table *table);

/* If `*word` is `expected`, sleeps until a wake or until `limit` (an hour at most, or NEVER) has
 * passed. The test and falling asleep are one step. It may return early for no reason. */
void monc_os_sleep(const unsigned *word, unsigned expected, monc_time limit);

/* Wakes one thread that sleeps on this address, and says whether there was one: a thread that is
 * running a signal handler may not count. The memory is not touched and may be gone. */
bool monc_os_wake(const unsigned *word);

/* ---- system.c ---- */

monc_time monc_os_now(void);
void monc_os_yield(void);

/* How many processors the calling thread may run on. */
int monc_os_processors(void);

/* Whether `address` lies on the calling thread's stack. Its thread-local variables do not. */
bool monc_os_on_own_stack(const void *address);

bool monc_os_is_real_time(void);

/* Whether malloc and its like are known to be the C library's, and not the program's. */
bool monc_os_has_own_allocator(void);

/* Between these two no signal handler runs on the calling thread, unless for a fault. They do not
 * nest. */
void monc_os_hold_signals(void);
void monc_os_allow_signals(void);

/* ---- modules.c ---- */

/* A pointer that this copy of the runtime shows to the others in the process, or null. */
extern void *monc_os_published;

/* What any copy with the same binary interface has published, or null. */
void *monc_os_find_published(void);

/* Zeroed memory that outlives every library, or null. */
void *monc_os_lasting_memory(size_t size);

/* ---- census.c: for deadlock reports; where the system cannot tell, nothing is found ---- */

/* The kernel's number for the calling thread. */
long monc_os_thread_id(void);

/* Calls `accept` for each live thread, oldest first, until one is refused; the main thread has
 * index 0. Returns how many there are, or 0 if one was refused. */
int monc_os_all_threads(bool (*accept)(long id, int index));

/* What a thread that sleeps without a time limit is waiting on. */
typedef struct {
    uintptr_t address;
    long thread_id; /* the thread that it joins, if the system shows that, or 0 */
} monc_os_wait;

bool monc_os_find_wait(long id, monc_os_wait *wait);
bool monc_os_is_join_of(monc_os_wait wait, pthread_t thread);

/* Whether other processes may have the memory at `address` too. */
bool monc_os_is_shared_memory(const void *address);

#pragma GCC visibility pop

/* Bracket code that must not be cancelled. */
static inline int monc_os_defer_cancel(void) {
    int state;
    pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, &state);
    return state;
}

static inline void monc_os_restore_cancel(int state) {
    pthread_setcancelstate(state, &state);
}

/* Tells the processor that this is a spin loop. */
static inline void monc_os_relax(void) {
#if defined(__x86_64__) || defined(__i386__)
    __builtin_ia32_pause();
#elif defined(__aarch64__)
    __asm__ volatile("isb");
#else
    __asm__ volatile("");
#endif
}

#endif
