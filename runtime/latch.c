#include "latch.h"

#include "platform/platform.h"

enum { FREE, TAKEN, WANTED };
enum { SPINS = 40 };

static bool try_take(monc_latch *latch) {
    unsigned expected = FREE;
    return __atomic_load_n(latch, __ATOMIC_RELAXED) == FREE &&
           __atomic_compare_exchange_n(latch, &expected, TAKEN, false, __ATOMIC_ACQUIRE,
                                       __ATOMIC_RELAXED);
}

void monc_latch_take(monc_latch *latch) {
    for (int spin = 0; spin < SPINS; spin++) {
        if (try_take(latch)) return;
        monc_os_relax();
    }
    while (__atomic_exchange_n(latch, WANTED, __ATOMIC_ACQUIRE) != FREE)
        monc_os_sleep(latch, WANTED, NEVER);
}

void monc_latch_drop(monc_latch *latch) {
    if (__atomic_exchange_n(latch, FREE, __ATOMIC_RELEASE) == WANTED) monc_os_wake(latch);
}
