/* Mutual exclusion by two flags: raise your own, then wait until the other's is down. If both are
 * raised together, each thread waits for the other.
 *
 * Fix: break the tie. The last to arrive gives way: Peterson's algorithm. */
#include "critical.h"

static atomic_bool wants[2];

static void compete(int me, int other) {
    wants[me] = true;
#ifdef FIXED
    static atomic_int last;
    last = me;
    while (wants[other] && last == me) continue;
#else
    while (wants[other]) continue;
#endif
    critical_section();
    wants[me] = false;
}

int main(void) {
    parfor (int me = 0; me < 2; me++) compete(me, 1 - me);
}
