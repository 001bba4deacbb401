/* Three processes meet. Each raises its own event, then waits for the other two.
 *
 * An event wakes all who are waiting for it. If nobody is, it is remembered, but only for the next
 * one to wait: the second who needs it waits for ever.
 *
 * Fix: one event for each pair of a sender and a receiver. */
#include <stdbool.h>

enum { PROCESSES = 3 };

monitor type Event {
    bool is_remembered;
    condition raised;

    entry void announce(void) {
        is_remembered = raised.empty();
        raised.signal_all();
    }

    entry void expect(void) {
        if (!is_remembered) raised.wait();
        is_remembered = false;
    }
}

#ifdef FIXED
static Event arrived[PROCESSES][PROCESSES];

static void meet(int me) {
    for (int other = 0; other < PROCESSES; other++)
        if (other != me) arrived[me][other].announce();
    for (int other = 0; other < PROCESSES; other++)
        if (other != me) arrived[other][me].expect();
}
#else
static Event arrived[PROCESSES];

static void meet(int me) {
    arrived[me].announce();
    for (int other = 0; other < PROCESSES; other++)
        if (other != me) arrived[other].expect();
}
#endif

int main(void) {
    parfor (int me = 0; me < PROCESSES; me++) meet(me);
}
