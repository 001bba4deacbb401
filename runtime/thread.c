#include "thread.h"

#include "misuse.h"
#include "process.h"
#include "ring.h"
#include "sanitizer.h"

#include <errno.h>
#include <monc/runtime.h>
#include <stdlib.h>
#include <string.h>

_Thread_local monc_holds monc_held;
_Thread_local monc_thread monc_self;

/* A monitor on the thread's own stack has died with its frame, and its memory is in use again. */
static void abandon(monc_hold *hold) {
    monc_hold ended = *hold;
    *hold = (monc_hold){0};
    if (monc_os_on_own_stack(ended.monitor)) return;
    if (ended.pass_on)
        ended.pass_on(ended.monitor);
    else
        monc_abandon(ended.monitor);
}

/* A later destructor that uses a construct makes the thread known again. */
void monc_end_thread(void *unused) {
    (void)unused;
    monc_self.is_ending = true;
    monc_deadlock_remove_thread();
    while (monc_held.top != monc_self.holds) abandon(--monc_held.top);
    if (monc_self.holds != monc_self.first_holds) free(monc_self.holds);
    monc_self.holds = monc_held.top = monc_held.limit = NULL;
}

void monc_know_thread(void) {
    if (monc_self.holds) return;
    int saved_errno = errno;
    monc_self.held = &monc_held;
    monc_self.holds = monc_held.top = monc_self.first_holds;
    monc_self.end_of_holds = monc_self.first_holds + FIRST_HOLDS;
    join_process();
    sanitizer_ignore(&monc_self, sizeof monc_self);
    sanitizer_ignore(&monc_held, sizeof monc_held);
    bool will_be_told = __atomic_load_n(&monc_this_copy.has_key, __ATOMIC_RELAXED) &&
                        pthread_setspecific(monc_this_copy.thread_key, &monc_self) == 0;
    if (will_be_told && !monc_self.is_ending) monc_deadlock_add_thread();
    errno = saved_errno;
}

static void grow_holds(monc_site site) {
    int saved_errno = errno;
    size_t count = (size_t)(monc_held.top - monc_self.holds);
    monc_hold *holds = calloc(2 * count, sizeof *holds);
    if (!holds) monc_misuse(site, "out of memory");
    memcpy(holds, monc_self.holds, count * sizeof *holds);
    memset(monc_self.holds, 0, count * sizeof *holds);
    if (monc_self.holds != monc_self.first_holds) free(monc_self.holds);
    monc_self.holds = holds;
    monc_self.end_of_holds = holds + 2 * count;
    monc_held.top = holds + count;
    errno = saved_errno;
}

monc_hold *monc_find_hold(const monc_thread *thread, const void *monitor) {
    if (!thread->holds) return NULL;
    for (monc_hold *hold = thread->held->top; hold > thread->holds;)
        if ((--hold)->monitor == monitor) return hold;
    return NULL;
}

void monc_push_hold(monc_hold hold) {
    monc_know_thread();
    const monc_hold *earlier = monc_find_hold(&monc_self, hold.monitor);
    if (earlier) monc_misuse_by_reentry(hold.site, earlier->site);
    if (monc_held.top == monc_self.end_of_holds) grow_holds(hold.site);
    /* Valgrind has to be told of every entry. */
    monc_held.limit = monc_under_valgrind ? NULL : monc_self.end_of_holds;
    *monc_held.top++ = hold;
}

monc_site monc_drop_hold(const void *monitor) {
    monc_hold *hold = monc_find_hold(&monc_self, monitor);
    if (!hold)
        monc_misuse(MONC_AT("a monitor"), "left by another thread than the one that entered");
    monc_site site = hold->site;
    for (monc_held.top--; hold < monc_held.top; hold++) hold[0] = hold[1];
    hold->pass_on = NULL;
    hold->check = NULL;
    return site;
}

void monc_forbid_reentry(const monc_sleeper *entrant) {
    const monc_hold *earlier = NULL;
    monc_latch_take(&monc_process->copies_latch);
    const monc_link *copies = monc_process->copies;
    for (const monc_link *link = copies; link && !earlier; link = ring_next(copies, link)) {
        const monc_thread *self = pthread_getspecific(CONTAINER(monc_copy, link, link)->thread_key);
        if (self && self != &monc_self) earlier = monc_find_hold(self, entrant->monitor);
    }
    monc_latch_drop(&monc_process->copies_latch);
    if (earlier) monc_misuse_by_reentry(entrant->site, earlier->site);
}

/* The textbook scheme reads its counters without asking the runtime first. */
void monc_thread_after_fork(void) {
    for (const monc_hold *hold = monc_self.holds; hold && hold < monc_held.top; hold++)
        if (hold->pass_on) monc_textbook_after_fork(hold->monitor);
}
