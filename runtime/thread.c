#include "thread.h"

#include "deadlock.h"
#include "misuse.h"

#include <errno.h>
#include <monc/runtime.h>
#include <stdlib.h>
#include <string.h>

_Thread_local monc_holds monc_held;
_Thread_local monc_thread monc_self;

static pthread_key_t end_key;
static bool has_end_key;

/* A monitor on the thread's own stack has died with its frame, and its memory is in use again. */
static void abandon(monc_hold *hold) {
    monc_hold ended = *hold;
    hold->pass_on = NULL;
    if (monc_os_on_own_stack(ended.monitor)) return;
    if (ended.pass_on)
        ended.pass_on(ended.monitor);
    else
        monc_abandon(ended.monitor);
}

/* A later destructor that uses a construct makes the thread known again. */
static void end_thread(void *unused) {
    (void)unused;
    monc_self.is_ending = true;
    monc_deadlock_remove_thread();
    while (monc_held.top != monc_self.holds) abandon(--monc_held.top);
    if (monc_self.holds != monc_self.first_holds) free(monc_self.holds);
    monc_self.holds = monc_held.top = monc_held.limit = NULL;
}

static void create_end_key(void) {
    has_end_key = pthread_key_create(&end_key, end_thread) == 0;
}

/* An early key's destructor runs before the program's own, which may want the same monitors. */
__attribute__((constructor(101))) static void ensure_end_key(void) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, create_end_key);
}

/* A library that is unloaded must not leave its destructor behind. */
__attribute__((destructor(101))) static void delete_end_key(void) {
    if (has_end_key) pthread_key_delete(end_key);
}

void monc_know_thread(void) {
    if (monc_self.holds) return;
    int saved_errno = errno;
    monc_self.held = &monc_held;
    monc_self.holds = monc_held.top = monc_self.first_holds;
    monc_self.end_of_holds = monc_self.first_holds + FIRST_HOLDS;
    ensure_end_key();
    if (has_end_key && pthread_setspecific(end_key, &monc_self) == 0 && !monc_self.is_ending)
        monc_deadlock_add_thread();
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

void monc_push_hold(monc_hold hold) {
    monc_know_thread();
    for (const monc_hold *each = monc_self.holds; each < monc_held.top; each++)
        if (each->monitor == hold.monitor) monc_misuse_by_reentry(hold.site, each->site);
    if (monc_held.top == monc_self.end_of_holds) grow_holds(hold.site);
    monc_held.limit = monc_self.end_of_holds;
    *monc_held.top++ = hold;
}
