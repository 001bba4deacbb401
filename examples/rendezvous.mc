/* A rendezvous of two threads, with remembered events.
 *
 * Each announces itself and then waits for the other. The first announcement comes before anybody
 * waits for it, which is why the event has to be remembered. */
#include <assert.h>
#include <monc/event.mh>
#include <stdio.h>

int main(void) {
    Event first_is_here, second_is_here;
    int from_first = 0, from_second = 0;
    parbegin {
        {
            from_first = 1;
            first_is_here.trigger();
            second_is_here.wait();
            assert(from_second == 2);
        }
        {
            from_second = 2;
            second_is_here.trigger();
            first_is_here.wait();
            assert(from_first == 1);
        }
    }
    puts("they met");
}
