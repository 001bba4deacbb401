/* Wraps the platform layer, through the linker's --wrap, in one that returns from sleeps for no
 * reason and delays threads at random. */
#include "../../../runtime/platform/platform.h"
#include "scenario.h"

void __real_monc_os_sleep(const unsigned *word, unsigned expected, monc_time limit);
bool __real_monc_os_wake(const unsigned *word);
monc_time __real_monc_os_now(void);

static void dawdle(void) {
    unsigned never_woken = 0, choice = random_below(16);
    if (choice == 0) __real_monc_os_sleep(&never_woken, 0, random_below(50) * MICROSECOND);
    if (choice == 1) monc_os_yield();
}

void __wrap_monc_os_sleep(const unsigned *word, unsigned expected, monc_time limit) {
    dawdle();
    unsigned choice = random_below(4);
    if (choice == 0) return;
    __real_monc_os_sleep(word, expected, choice == 1 && limit == NEVER ? 20 * MICROSECOND : limit);
    dawdle();
}

bool __wrap_monc_os_wake(const unsigned *word) {
    dawdle();
    return __real_monc_os_wake(word);
}

/* This may be called under a back end's own lock, so it must not sleep. */
monc_time __wrap_monc_os_now(void) {
    if (random_below(16) == 0) monc_os_yield();
    return __real_monc_os_now();
}

/* Threads that never linger meet the sleeping paths far more often. */
unsigned __real_monc_linger(void *sleeper, monc_time deadline);
bool __real_monc_spin_for_lock(void *monitor);

unsigned __wrap_monc_linger(void *sleeper, monc_time deadline) {
    return random_below(2) ? 0 : __real_monc_linger(sleeper, deadline);
}

bool __wrap_monc_spin_for_lock(void *monitor) {
    return random_below(2) && __real_monc_spin_for_lock(monitor);
}
