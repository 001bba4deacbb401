/* A rendezvous of N threads, with remembered events.
 *
 * A wait consumes its event, so one event for each thread is not enough: only one of the others
 * would hear of it. There is an event for each ordered pair. */
#include <assert.h>
#include <monc/event.mh>
#include <stdbool.h>
#include <stdio.h>

enum { THREADS = 3 };

static Event greeting[THREADS][THREADS]; /* [from][to] */

static void meet(int me) {
    for (int other = 0; other < THREADS; other++)
        if (other != me) greeting[me][other].trigger();
    for (int other = 0; other < THREADS; other++)
        if (other != me) greeting[other][me].wait();
}

int main(void) {
    bool has_arrived[THREADS] = {false};
    parfor (int me = 0; me < THREADS; me++) {
        has_arrived[me] = true;
        meet(me);
        for (int other = 0; other < THREADS; other++) assert(has_arrived[other]);
    }
    printf("all %d met\n", THREADS);
}
