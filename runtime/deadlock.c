/* There is no watchdog thread: the stuck threads take turns to look. While one looks it holds the
 * latch, so no stuck thread can go back to the program. */
#include "deadlock.h"

#include "park.h"
#include "process.h"
#include "ring.h"
#include "sanitizer.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void monc_deadlock_read_setting(monc_watch *watch) {
    const char *setting = getenv("MONC_DEADLOCK");
    watch->is_on = setting && *setting && strcmp(setting, "0") != 0;
}

bool monc_deadlock_is_watched(void) {
    return monc_process->watch.is_on;
}

static monc_thread **threads_like(long id) {
    monc_watch *watch = &monc_process->watch;
    return &watch->by_id[(size_t)id % (sizeof watch->by_id / sizeof watch->by_id[0])];
}

static void list_self(void) {
    monc_self.id = monc_os_thread_id();
    monc_self.handle = pthread_self();
    monc_self.copy = &monc_this_copy;
    monc_self.is_listed = true;
    monc_self.same_hash = *threads_like(monc_self.id);
    *threads_like(monc_self.id) = &monc_self;
    ring_append(&monc_process->watch.threads, &monc_self.link);
}

static void unlist(monc_thread *thread) {
    monc_thread **link = threads_like(thread->id);
    while (*link != thread) link = &(*link)->same_hash;
    *link = thread->same_hash;
    ring_remove(&monc_process->watch.threads, &thread->link);
    thread->is_listed = false;
}

/* Every copy calls this, and only the first may empty the list. */
void monc_deadlock_after_fork(void) {
    monc_watch *watch = &monc_process->watch;
    if (!watch->is_on) return;
    unsigned process = (unsigned)monc_os_thread_id();
    if (watch->process != process) *watch = (monc_watch){.is_on = true, .process = process};
    if (monc_self.is_listed) list_self();
}

void monc_deadlock_remove_copy(void) {
    monc_watch *watch = &monc_process->watch;
    if (!watch->is_on) return;
    monc_latch_take(&watch->latch);
    for (monc_link *link = watch->threads, *next; link; link = next) {
        next = ring_next(watch->threads, link);
        monc_thread *thread = CONTAINER(monc_thread, link, link);
        if (thread->copy == &monc_this_copy) unlist(thread);
    }
    monc_latch_drop(&watch->latch);
}

/* Returns how many threads are stuck. */
static int set_state(bool is_listed, bool is_stuck) {
    monc_watch *watch = &monc_process->watch;
    monc_latch_take(&watch->latch);
    /* Without its key, a copy would not hear of the thread's end. */
    is_listed &= __atomic_load_n(&monc_this_copy.has_key, __ATOMIC_RELAXED);
    if (is_listed && !monc_self.is_listed) list_self();
    if (!is_listed && monc_self.is_listed) unlist(&monc_self);
    int stuck = watch->stuck += is_stuck - monc_self.is_stuck;
    monc_self.is_stuck = is_stuck;
    watch->suspects = 0;
    monc_latch_drop(&watch->latch);
    return stuck;
}

void monc_deadlock_add_thread(void) {
    if (monc_deadlock_is_watched()) set_state(true, false);
}

void monc_deadlock_remove_thread(void) {
    if (monc_deadlock_is_watched()) set_state(false, false);
}

/* In a crowd each looks less often, so that together they cost little. */
monc_time monc_deadlock_begin_wait(void) {
    monc_know_thread();
    return DEADLOCK_PERIOD * (1 + set_state(true, true) / 256);
}

/* An ending thread may get no further chance to leave the list. */
void monc_deadlock_end_wait(void) {
    set_state(!monc_self.is_ending, false);
}

const monc_thread *monc_find_thread(long id) {
    const monc_thread *found = NULL;
    for (const monc_thread *thread = *threads_like(id); thread; thread = thread->same_hash)
        if (thread->id == id && !(found && found->is_stuck)) found = thread;
    return found;
}

static const monc_thread *find_joined(const monc_link *threads, monc_os_wait wait) {
    for (const monc_link *link = threads; link; link = ring_next(threads, link)) {
        const monc_thread *thread = CONTAINER(monc_thread, link, link);
        if (monc_os_is_join_of(wait, thread->handle)) return monc_find_thread(thread->id);
    }
    return NULL;
}

const monc_thread *monc_joined_thread(const monc_link *threads, const monc_thread *thread) {
    monc_os_wait wait;
    return monc_os_find_wait(thread->id, &wait) ? find_joined(threads, wait) : NULL;
}

/* The thread that thread `id` is joining, or 0. For a listed thread the address must agree. */
static long find_join(long id) {
    monc_os_wait wait;
    if (!monc_os_find_wait(id, &wait)) return 0;
    const monc_thread *joined = find_joined(monc_process->watch.threads, wait);
    if (joined) return joined->id;
    return monc_find_thread(wait.thread_id) ? 0 : wait.thread_id;
}

/* A join is for good only if it leads, perhaps through other joins, to a stuck thread. */
static bool leads_to_stuck_thread(long id) {
    enum { LONGEST_CHAIN = 1000 };
    for (int links = 0; id && links < LONGEST_CHAIN; links++, id = find_join(id)) {
        const monc_thread *thread = monc_find_thread(id);
        if (thread && thread->is_stuck) return true;
    }
    return false;
}

/* ThreadSanitizer starts a thread of its own before the program's first, and it never blocks. */
static bool is_blocked(long id, int index) {
    if (!monc_find_thread(id)) {
        if (sanitizer_is_present() && index == 1) return true;
        monc_process->watch.unlisted++;
    }
    return leads_to_stuck_thread(id);
}

static bool is_any_woken(const monc_link *threads) {
    for (const monc_link *link = threads; link; link = ring_next(threads, link)) {
        const monc_thread *thread = CONTAINER(monc_thread, link, link);
        if (thread->is_stuck && posted_events(thread->sleeper)) return true;
    }
    return false;
}

/* A thread may have said so in one library, and wait in another. */
static bool is_server(long id) {
    for (const monc_thread *record = *threads_like(id); record; record = record->same_hash)
        if (record->id == id && record->is_server) return true;
    return false;
}

/* The others only join those threads, or wait for them as branches. */
static bool only_servers_are_stuck(const monc_link *threads) {
    for (const monc_link *link = threads; link; link = ring_next(threads, link)) {
        const monc_thread *thread = CONTAINER(monc_thread, link, link);
        if (thread->is_stuck && !is_server(thread->id) && thread->sleeper->reason != FOR_BRANCHES)
            return false;
    }
    return true;
}

/* The list of threads is not read in one step, so it takes two looks that agree. Wake-ups are
 * sought last, to catch one that a thread posted just before it ended or began to join. */
static void look(monc_watch *watch) {
    watch->unlisted = 0;
    int blocked = monc_os_all_threads(is_blocked);
    if (is_any_woken(watch->threads)) blocked = 0;
    if (blocked && blocked == watch->suspects) {
        if (only_servers_are_stuck(watch->threads)) {
            /* Exit handlers could wait for the latch, or for the servers. */
            fflush(NULL);
            _Exit(0);
        }
        monc_report_deadlock(watch->threads, watch->unlisted);
        abort();
    }
    watch->suspects = blocked;
}

void monc_deadlock_look(void) {
    monc_watch *watch = &monc_process->watch;
    int saved_errno = errno;
    int cancel_state = monc_os_defer_cancel();
    monc_latch_take(&watch->latch);
    if (monc_os_now() - watch->last_look >= DEADLOCK_PERIOD / 2) {
        look(watch);
        watch->last_look = monc_os_now();
    }
    monc_latch_drop(&watch->latch);
    monc_os_restore_cancel(cancel_state);
    errno = saved_errno;
}
