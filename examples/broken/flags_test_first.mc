/* Mutual exclusion by two flags: wait until the other's is down, then raise your own. Both threads
 * can look before either raises its flag.
 *
 * Fix: raise yours first. That alone gives flags_set_first.mc, so a tie also needs breaking: here
 * the second competitor lowers its flag again and tries later. */
#include "critical.h"

static atomic_bool wants[2];

static void compete(int me, int other) {
#ifdef FIXED
    wants[me] = true;
    while (wants[other]) {
        if (me == 0) continue;
        wants[me] = false;
        while (wants[other]) continue;
        wants[me] = true;
    }
#else
    while (wants[other]) continue;
    wants[me] = true;
#endif
    critical_section();
    wants[me] = false;
}

int main(void) {
    parfor (int me = 0; me < 2; me++) compete(me, 1 - me);
}
