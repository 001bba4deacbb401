/* There is no watchdog thread: the stuck threads take turns to look. While one looks it holds the
 * latch, so no stuck thread can go back to the program. */
#include "deadlock.h"

#include "latch.h"
#include "park.h"
#include "ring.h"
#include "sanitizer.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static bool is_watched;

static struct watch {
    monc_latch latch;
    monc_link *threads;
    monc_time last_look;
    int suspects; /* how many threads the last look found, all blocked, if none has moved since */
    int unlisted; /* those of them that are not in `threads` */
} watch;

static void forget_other_threads(void) {
    watch = (struct watch){0};
    if (!monc_self.is_listed) return;
    monc_self.id = monc_os_thread_id();
    ring_append(&watch.threads, &monc_self.link);
}

static void read_setting(void) {
    const char *setting = getenv("MONC_DEADLOCK");
    is_watched = setting && *setting && strcmp(setting, "0") != 0;
    if (is_watched) pthread_atfork(NULL, NULL, forget_other_threads);
}

bool monc_deadlock_is_watched(void) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, read_setting);
    return is_watched;
}

/* Early, before any thread could be changing the environment. */
__attribute__((constructor(101))) static void read_setting_early(void) {
    monc_deadlock_is_watched();
}

static void set_state(bool is_listed, bool is_stuck) {
    monc_latch_take(&watch.latch);
    if (is_listed && !monc_self.is_listed) {
        monc_self.id = monc_os_thread_id();
        monc_self.handle = pthread_self();
        ring_append(&watch.threads, &monc_self.link);
    } else if (!is_listed && monc_self.is_listed) {
        ring_remove(&watch.threads, &monc_self.link);
    }
    monc_self.is_listed = is_listed;
    monc_self.is_stuck = is_stuck;
    watch.suspects = 0;
    monc_latch_drop(&watch.latch);
}

void monc_deadlock_add_thread(void) {
    if (monc_deadlock_is_watched()) set_state(true, false);
}

void monc_deadlock_remove_thread(void) {
    if (monc_self.is_listed) set_state(false, false);
}

void monc_deadlock_begin_wait(void) {
    monc_know_thread();
    set_state(true, true);
}

/* An ending thread may get no further chance to leave the list. */
void monc_deadlock_end_wait(void) {
    set_state(!monc_self.is_ending, false);
}

static const monc_thread *find_thread(long id) {
    for (const monc_link *link = watch.threads; link; link = ring_next(watch.threads, link))
        if (CONTAINER(monc_thread, link, link)->id == id) return CONTAINER(monc_thread, link, link);
    return NULL;
}

static const monc_thread *find_joined(const monc_link *threads, monc_os_wait wait) {
    for (const monc_link *link = threads; link; link = ring_next(threads, link)) {
        const monc_thread *thread = CONTAINER(monc_thread, link, link);
        if (monc_os_is_join_of(wait, thread->handle)) return thread;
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
    const monc_thread *joined = find_joined(watch.threads, wait);
    if (joined) return joined->id;
    return find_thread(wait.thread_id) ? 0 : wait.thread_id;
}

/* A join is for good only if it leads, perhaps through other joins, to a stuck thread. */
static bool leads_to_stuck_thread(long id) {
    enum { LONGEST_CHAIN = 1000 };
    for (int links = 0; id && links < LONGEST_CHAIN; links++, id = find_join(id)) {
        const monc_thread *thread = find_thread(id);
        if (thread && thread->is_stuck) return true;
    }
    return false;
}

/* ThreadSanitizer starts a thread of its own before the program's first, and it never blocks. */
static bool is_blocked(long id, int index) {
    if (!find_thread(id)) {
        if (sanitizer_is_present() && index == 1) return true;
        watch.unlisted++;
    }
    return leads_to_stuck_thread(id);
}

static bool is_any_woken(void) {
    for (const monc_link *link = watch.threads; link; link = ring_next(watch.threads, link)) {
        const monc_thread *thread = CONTAINER(monc_thread, link, link);
        if (thread->is_stuck && posted_events(thread->sleeper)) return true;
    }
    return false;
}

/* The others only join those threads, or wait for them as branches. */
static bool only_servers_are_stuck(void) {
    for (const monc_link *link = watch.threads; link; link = ring_next(watch.threads, link)) {
        const monc_thread *thread = CONTAINER(monc_thread, link, link);
        if (thread->is_stuck && !thread->is_server && thread->sleeper->reason != FOR_BRANCHES)
            return false;
    }
    return true;
}

/* The list of threads is not read in one step, so it takes two looks that agree. Wake-ups are
 * sought last, to catch one that a thread posted just before it ended or began to join. */
static void look(void) {
    watch.unlisted = 0;
    int blocked = monc_os_all_threads(is_blocked);
    if (is_any_woken()) blocked = 0;
    if (blocked && blocked == watch.suspects) {
        if (only_servers_are_stuck()) {
            /* Exit handlers could wait for the latch, or for the servers. */
            fflush(NULL);
            _Exit(0);
        }
        monc_report_deadlock(watch.threads, watch.unlisted);
        abort();
    }
    watch.suspects = blocked;
}

void monc_deadlock_look(void) {
    int saved_errno = errno;
    int cancel_state = monc_os_defer_cancel();
    monc_latch_take(&watch.latch);
    if (monc_os_now() - watch.last_look >= DEADLOCK_PERIOD / 2) {
        look();
        watch.last_look = monc_os_now();
    }
    monc_latch_drop(&watch.latch);
    monc_os_restore_cancel(cancel_state);
    errno = saved_errno;
}
