/* An alarm clock: threads sleep for a number of ticks.
 *
 * A sleeper's rank is the time at which it is due, so a tick has only to look at the head of the
 * queue, and nobody is woken early. */
#include <assert.h>
#include <stdio.h>

enum { SLEEPERS = 3, LAST_TICK = 5 };

monitor Clock {
    int now;
    condition due;

    /* Returns the time of waking. */
    entry int sleep_for(int ticks) {
        if (ticks > 0) due.wait(now + ticks);
        return now;
    }

    entry void tick(void) {
        now++;
        while (!due.empty() && due.min_rank() <= now) due.signal();
    }

    /* Lets main start the clock once everybody is asleep. */
    entry void until_asleep(int count) when (due.waiting() == count) {
    }
}

int main(void) {
    const int ticks[SLEEPERS] = {LAST_TICK, 2, 2};
    parbegin {
        parfor (int k = 0; k < SLEEPERS; k++) {
            int woken_at = Clock.sleep_for(ticks[k]);
            assert(woken_at == ticks[k]);
        }
        {
            Clock.until_asleep(SLEEPERS);
            for (int i = 0; i < LAST_TICK; i++) Clock.tick();
        }
    }
    puts("everybody woke on time");
}
