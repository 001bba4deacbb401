#include "patience.h"

#include "park.h"

#include <monc/runtime.h>

static void relax(int times) {
    while (times-- > 0) monc_os_relax();
}

unsigned monc_linger(monc_sleeper *sleeper, monc_time deadline) {
    (void)deadline;
    for (int i = 0; i < 30 && !posted_events(sleeper); i++) relax(1);
    for (int i = 0; i < 4 && !posted_events(sleeper); i++) monc_os_yield();
    return posted_events(sleeper);
}

bool monc_spin_for_lock(monc_monitor *monitor) {
    for (int delay = 4; delay < 256; delay *= 2) {
        if (!__atomic_load_n(&monitor->word, __ATOMIC_RELAXED) && monc_try_lock(monitor))
            return true;
        relax(delay);
    }
    return false;
}
