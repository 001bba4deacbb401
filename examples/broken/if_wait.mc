/* `if` before a wait. Explore it with --discipline=mesa.
 *
 * Under mesa a signalled worker still has to compete for the monitor. The other worker can get in
 * first and take the job, and the signalled one then takes a job that is not there. Under hoare,
 * the default, it runs at once, and this same file is correct.
 *
 * Fix: test again after waking, with `while`. */
#include <assert.h>

monitor Jobs {
    int count;
    condition not_empty;

    entry void add(void) {
        count++;
        not_empty.signal();
    }

    entry void take(void) {
#ifdef FIXED
        while (count == 0) not_empty.wait();
#else
        if (count == 0) not_empty.wait();
#endif
        assert(count > 0);
        count--;
    }
}

int main(void) {
    parbegin {
        Jobs.take();
        Jobs.take();
        for (int job = 0; job < 2; job++) Jobs.add();
    }
}
