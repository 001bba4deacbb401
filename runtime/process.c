#define _POSIX_C_SOURCE 200809L
#include "process.h"

#include "misuse.h"
#include "ring.h"
#include "sanitizer.h"

#include <errno.h>
#include <unistd.h>

/* glibc has it since 2.32. */
extern char __libc_single_threaded __attribute__((weak));
static const char never_alone = 0;

monc_process_state *monc_process;
monc_copy monc_this_copy;
monc_bucket *monc_buckets;
const char *monc_is_alone = &never_alone;

/* Process numbers have 22 bits. The rest counts forks, since a child may have its parent's number
 * in a namespace of its own. */
static unsigned next_process_id(unsigned parent) {
    const unsigned generation = 1U << 22;
    return (parent & -generation) + generation + (unsigned)getpid() % generation;
}

/* Each copy does this, before any handler of the program's. Queues in the objects themselves are
 * emptied later, by take_over. */
static void become_child(void) {
    monc_process->id = next_process_id(monc_process->id);
    monc_process->is_child = true;
    monc_process->copies_latch = 0;
    for (monc_bucket *each = monc_buckets; each < monc_buckets + (2 << MONC_BUCKET_BITS); each++)
        if (each->wanted || each->latch || each->lines) *each = (monc_bucket){0};
    monc_os_clear_table(&monc_process->os_table);
    monc_deadlock_after_fork();
    monc_thread_after_fork();
}

static monc_process_state *create_process_state(void) {
    monc_process_state *state = monc_os_lasting_memory(sizeof *state);
    if (!state) monc_misuse(MONC_AT("monc"), "out of memory");
    sanitizer_ignore(state, sizeof *state);
    state->id = next_process_id(0);
    monc_os_clear_table(&state->os_table);
    monc_deadlock_read_setting(&state->watch);
    return state;
}

/* The loader runs constructors one at a time, so two copies do not both create the state. */
static void attach_once(void) {
    int saved_errno = errno;
    monc_find_valgrind();
    monc_process_state *state = monc_os_find_published();
    monc_os_published = state = state ? state : create_process_state();
    monc_os_use_table(&state->os_table);
    monc_buckets = state->buckets;
    if (&__libc_single_threaded) monc_is_alone = &__libc_single_threaded;

    /* An early key's destructor runs before the program's own, which may want the same monitors. */
    monc_this_copy.has_key = pthread_key_create(&monc_this_copy.thread_key, monc_end_thread) == 0;
    sanitizer_ignore(&monc_this_copy, sizeof monc_this_copy);
    monc_latch_take(&state->copies_latch);
    if (monc_this_copy.has_key) ring_append(&state->copies, &monc_this_copy.link);
    monc_latch_drop(&state->copies_latch);

    __atomic_store_n(&monc_process, state, __ATOMIC_RELEASE);
    pthread_atfork(NULL, NULL, become_child);
    errno = saved_errno;
}

void monc_attach(void) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, attach_once);
}

__attribute__((constructor(101))) static void attach_early(void) {
    join_process();
}

/* A library that is unloaded must leave no pointer to itself behind. This also runs at exit, while
 * other threads may still be using the shared state, so that is never freed. */
__attribute__((destructor(101))) static void detach(void) {
    if (!monc_this_copy.has_key) return;
    monc_latch_take(&monc_process->copies_latch);
    ring_remove(&monc_process->copies, &monc_this_copy.link);
    __atomic_store_n(&monc_this_copy.has_key, false, __ATOMIC_RELAXED);
    monc_latch_drop(&monc_process->copies_latch);
    monc_deadlock_remove_copy();
    pthread_key_delete(monc_this_copy.thread_key);
}

void monc_forbid_sharing(const void *object, monc_site site) {
    if (monc_os_is_shared_memory(object)) monc_misuse(site, BETWEEN_PROCESSES);
}

void monc_take_over(unsigned *owner) {
    if (*owner) monc_forbid_sharing(owner, monc_latest_site());
    *owner = monc_process->id;
}
