/* Mutual exclusion by taking turns. It does exclude, but a thread that has finished never passes
 * the turn back, and the other waits for ever outside an empty critical section.
 *
 * Fix: let the turn count only while the other thread wants to enter: Peterson's algorithm. */
#include "critical.h"

static atomic_int turn;

#ifdef FIXED
static atomic_bool wants[2];

static void compete(int me, int other) {
    wants[me] = true;
    turn = other;
    while (wants[other] && turn != me) continue;
    critical_section();
    wants[me] = false;
}
#else
static void compete(int me, int other) {
    while (turn != me) continue;
    critical_section();
    turn = other;
}
#endif

int main(void) {
    parbegin {
        compete(0, 1);
        for (int i = 0; i < 2; i++) compete(1, 0);
    }
}
