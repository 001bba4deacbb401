// A signal is never spent on a thread that reports a time-out; await_for returns its guard.
// RUN: %execute %s
// RUN: %execute --no-tsan %s --discipline=no_barging
// RUN: %execute --no-tsan %s --discipline=mesa
#include "Inputs/harness.h"
#include <math.h>

monitor type Timer {
    condition bell;
    int arrived;
    bool is_open;

    entry bool sleep(int turn, double ms) when (arrived == turn) {
        arrived++;
        bool was_signalled = bell.wait_for(ms); // monc: allow monc-if-wait
        return was_signalled;
    }

    entry bool pass(int turn, double ms) when (arrived == turn) {
        arrived++;
        return await_for (is_open, ms);
    }

    /* Gets the monitor straight from the thread that blocks, and keeps it past that thread's
     * deadline. */
    void outstay(double ms) {
        int turn = ++arrived;
        await (arrived == turn + 1);
        until_time(now_ms() + ms);
    }

    entry void ring_late(double ms) {
        outstay(ms);
        assert(bell.waiting() == 1);
        bell.signal();
    }

    entry void open_late(double ms) {
        outstay(ms);
        is_open = true;
    }

    entry void ring(int count) when (arrived == count) {
        bell.signal();
    }

    entry int waiting(void) {
        return bell.waiting();
    }

    entry void gives_nothing_up(void) when (arrived == 1) {
        is_open = true;
        assert(!bell.wait_for(0) && !bell.wait_for(-1, 5)); // monc: allow monc-if-wait
        assert(!await_for (arrived > 1, 0) && await_for (arrived == 1, -INFINITY));
        note("kept");
    }

    entry bool try_ring(void) {
        bool has_waiter = !bell.empty();
        bell.signal();
        return has_waiter;
    }
}

static void runs_out(void) {
    Timer timer;
    double start = now_ms();
    assert(!timer.sleep(0, 5.5));
    assert(now_ms() - start >= 5.5 && timer.waiting() == 0);
    assert(!timer.pass(1, 5.5));
    assert(now_ms() - start >= 11);
}

static void is_signalled_in_time(void) {
    const double limits[] = {LONG_MS, 1e300, INFINITY};
    for (int i = 0; i < 3; i++) {
        Timer timer;
        parbegin {
            assert(timer.sleep(0, limits[i]));
            timer.ring(1);
        }
    }
}

static void is_signalled_after_its_deadline(void) {
    Timer timer;
    parbegin {
        timer.ring_late(10);
        assert(timer.sleep(1, 1));
    }
}

static void guard_is_true_after_the_deadline(void) {
    Timer timer;
    parbegin {
        timer.open_late(10);
        assert(timer.pass(1, 1));
    }
}

static void leaves_the_middle_of_a_queue(void) {
    Timer timer;
    parbegin {
        assert(timer.sleep(0, LONG_MS));
        assert(timer.sleep(2, LONG_MS));
        {
            assert(!timer.sleep(1, 2));
            timer.ring(3);
            assert(timer.waiting() == 1);
            timer.ring(3);
        }
    }
}

static void no_time_means_no_wait(void) {
    Timer timer;
    parbegin {
        {
            assert(timer.pass(0, LONG_MS));
            note("passed");
        }
        timer.gives_nothing_up();
    }
    EXPECT_NOTES("kept passed");
}

/* However signals and deadlines interleave, the two sides count the same wake-ups. */
static void signals_race_with_deadlines(void) {
    Timer timer;
    int sent = 0, received = 0;
    atomic_int is_over = 0;
    parbegin {
        {
            for (int turn = 0; turn < 200; turn++)
                received += timer.sleep(turn, (turn + 1) / 1e3);
            is_over = true;
        }
        for (int i = 0; !is_over; i++) {
            sent += timer.try_ring();
            usleep((unsigned)i % 100);
        }
    }
    assert(sent == received);
}

int main(void) {
    runs_out();
    is_signalled_in_time();
    is_signalled_after_its_deadline();
    guard_is_true_after_the_deadline();
    leaves_the_middle_of_a_queue();
    no_time_means_no_wait();
    signals_race_with_deadlines();
}
