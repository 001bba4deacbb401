/* A barrier in which each thread that passes wakes the next, under mesa.
 *
 * The last to arrive signals, counts itself out and leaves. A newcomer can enter before the thread
 * that was signalled, make the count full again, and pass without a full group of its own.
 *
 * Fix: with this code, only hoare will do: the signalled thread runs before anybody can arrive.
 * barrier_while.mc shows why `while` is no cure, and has the fix for mesa. */
#include <assert.h>

enum { GROUP = 2 };

monitor Barrier {
#ifndef FIXED
    discipline mesa;
#endif
    int present, arrivals;
    condition full;

    entry void pass(void) {
        int last_of_group = (arrivals++ / GROUP + 1) * GROUP;
        if (++present < GROUP) full.wait(); // monc: allow monc-if-wait
        assert(arrivals >= last_of_group);
        full.signal();
        present--;
    }
}

int main(void) {
    parfor (int i = 0; i < 2 * GROUP; i++) Barrier.pass();
}
