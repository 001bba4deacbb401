#include "park.h"

#include "patience.h"
#include "process.h"

#include <math.h>

static const monc_time LONGEST_SLEEP = 3600 * SECOND;

monc_time monc_deadline_after(double ms, monc_site site) {
    const double century = 3.2e12;
    if (isnan(ms)) monc_misuse(site, "the time limit is not a number");
    if (ms <= 0) return 0;
    if (isinf(ms)) return NEVER;
    return monc_os_now() + (monc_time)((ms < century ? ms : century) * MILLISECOND) + 1;
}

static bool announce_sleep(monc_sleeper *sleeper, unsigned *events) {
    *events = add_event(sleeper, ASLEEP) | ASLEEP;
    return !(*events & POSTED);
}

static void sleep_until(monc_sleeper *sleeper, monc_time deadline) {
    unsigned events;
    monc_time left;
    while ((left = deadline - monc_os_now()) > 0 && announce_sleep(sleeper, &events))
        monc_os_sleep(&sleeper->events, events, left < LONGEST_SLEEP ? left : LONGEST_SLEEP);
}

static void sleep_until_posted(monc_sleeper *sleeper) {
    unsigned events;
    while (!posted_events(sleeper) && announce_sleep(sleeper, &events))
        monc_os_sleep(&sleeper->events, events, NEVER);
}

/* Returns true if the sleeper has been CLAIMED, after which its time limit no longer counts. */
static bool sleep_until_claimed(monc_sleeper *sleeper, monc_time deadline) {
    for (monc_time now; !posted_events(sleeper) && (now = monc_os_now()) < deadline;) {
        if (__atomic_load_n(&sleeper->events, __ATOMIC_RELAXED) & CLAIMED) return true;
        sleep_until(sleeper, deadline - now < DEADLOCK_PERIOD ? deadline : now + DEADLOCK_PERIOD);
    }
    return false;
}

/* Wakes now and then to look for a deadlock. A short wait takes no part in that. */
static void sleep_watchfully(monc_sleeper *sleeper, monc_time deadline) {
    if (deadline != NEVER && !sleep_until_claimed(sleeper, deadline)) return;
    sleep_until(sleeper, monc_os_now() + DEADLOCK_PERIOD);
    if (posted_events(sleeper)) return;
    monc_time period = monc_deadlock_begin_wait();
    while (!posted_events(sleeper)) {
        monc_deadlock_look();
        sleep_until(sleeper, monc_os_now() + period);
    }
    monc_deadlock_end_wait();
}

static unsigned fall_asleep(monc_sleeper *sleeper, monc_time deadline, bool is_watched) {
    const monc_sleeper *outer = begin_waiting(sleeper);
    monc_self.sleeper = sleeper;
    if (is_watched)
        sleep_watchfully(sleeper, deadline);
    else if (deadline != NEVER)
        sleep_until(sleeper, deadline);
    else
        sleep_until_posted(sleeper);
    monc_self.sleeper = NULL;
    end_waiting(outer);
    return __atomic_and_fetch(&sleeper->events, ~(unsigned)ASLEEP, __ATOMIC_ACQUIRE) & POSTED;
}

unsigned monc_sleep(monc_sleeper *sleeper, monc_time deadline) {
    return fall_asleep(sleeper, deadline, monc_deadlock_is_watched());
}

unsigned monc_nap(monc_sleeper *sleeper, monc_time deadline) {
    return fall_asleep(sleeper, deadline, false);
}

unsigned monc_park(monc_sleeper *sleeper, monc_time deadline) {
    const monc_sleeper *outer = begin_waiting(sleeper);
    unsigned events = monc_linger(sleeper, deadline);
    end_waiting(outer);
    return events ? events : monc_sleep(sleeper, deadline);
}
