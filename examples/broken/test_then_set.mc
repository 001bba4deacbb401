/* Mutual exclusion by one flag: wait until it is clear, then set it. Both threads can find it clear
 * before either sets it.
 *
 * Fix: test and set in one indivisible step. */
#include "critical.h"

static atomic_bool is_taken;

static void compete(void) {
#ifdef FIXED
    while (atomic_exchange(&is_taken, true)) continue;
#else
    while (is_taken) continue;
    is_taken = true;
#endif
    critical_section();
    is_taken = false;
}

int main(void) {
    parfor (int me = 0; me < 2; me++) compete();
}
