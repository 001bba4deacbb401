// The woken thread runs at once; signallers resume last in, first out, before anybody else.
// RUN: %execute %s
#include "Inputs/harness.h"

/* Out of line, or gcc would warn that the address outlives the local. */
__attribute__((noinline)) static void lend(int **target, int *address) { *target = address; }

monitor type Chain {
    condition link[2], crowd;
    int arrived, value;

    entry void first(atomic_int *is_inside, atomic_int *entrant) when (arrived == 2) {
        *is_inside = true;
        until_asleep(entrant);
        value = 1;
        link[0].signal();
        assert(value == 3);
        note("first");
    }

    entry void second(void) {
        arrived++;
        link[0].wait();
        assert(value++ == 1);
        link[1].signal();
        note("second");
    }

    entry void third(void) {
        arrived++;
        link[1].wait();
        assert(value++ == 2);
        note("third");
    }

    entry void visit(void) {
        note("entrant");
    }

    entry void wait_twice(int turn, const char *name) when (arrived == turn) {
        arrived++;
        crowd.wait();
        note(name);
        if (turn == 0) link[1].signal();
        crowd.wait();
        note(name);
    }

    entry void bystander(void) when (arrived == 3) {
        arrived++;
        link[1].wait();
        note("bystander");
    }

    entry void wake_all_twice(void) when (arrived == 4) {
        crowd.signal_all();
        note("signaller");
        assert(crowd.waiting() == 3);
        crowd.signal_all();
        note("signaller");
    }

    entry void outstay(atomic_int *has_returned, int expected) {
        arrived++;
        crowd.wait();
        until_set(has_returned);
        assert(value == expected);
    }

    entry void tail(void) when (arrived == 1) {
        value = 1;
        crowd.signal();
    }

    entry int tail_with_local(void) when (arrived == 2) {
        int result = value = 2;
        if (result > 0) {
            crowd.signal();
            return result;
        }
        return 0;
    }

    entry int tail_to_all(void) when (arrived == 4) {
        value = 3;
        crowd.signal_all();
        return 7;
    }

    entry void store_when_woken(int **target) {
        arrived++;
        crowd.wait();
        value = 50;
        if (*target) **target = 60;
    }

    entry int return_member(void) when (arrived == 1) {
        crowd.signal();
        return value;
    }

    entry int return_aliased_local(int **target) when (arrived == 2) {
        int local = 0;
        lend(target, &local);
        crowd.signal();
        return local;
    }
}

static void signallers_resume_in_reverse(void) {
    Chain chain;
    atomic_int is_inside = 0, entrant = 0;
    parbegin {
        chain.first(&is_inside, &entrant);
        chain.second();
        chain.third();
        {
            until_set(&is_inside);
            announce(&entrant);
            chain.visit();
        }
    }
    EXPECT_NOTES("third second first entrant");
}

static void signal_all_wakes_those_present(void) {
    Chain chain;
    parbegin {
        chain.wait_twice(0, "a");
        chain.wait_twice(1, "b");
        chain.wait_twice(2, "c");
        chain.bystander();
        chain.wake_all_twice();
    }
    EXPECT_NOTES("a bystander b c signaller a b c signaller");
}

/* The woken thread stays inside until the signaller's call has returned. */
static void tail_signals_leave(void) {
    Chain chain;
    atomic_int has_returned[3] = {0};
    parbegin {
        chain.outstay(&has_returned[0], 1);
        { chain.tail(); has_returned[0] = true; }
    }
    parbegin {
        chain.outstay(&has_returned[1], 2);
        { assert(chain.tail_with_local() == 2); has_returned[1] = true; }
    }
    parbegin {
        parfor (int k = 0; k < 2; k++) chain.outstay(&has_returned[2], 3);
        { assert(chain.tail_to_all() == 7); has_returned[2] = true; }
    }
}

static void other_signals_wait(void) {
    Chain chain;
    int *target = NULL;
    parbegin {
        chain.store_when_woken(&target);
        assert(chain.return_member() == 50);
    }
    parbegin {
        chain.store_when_woken(&target);
        assert(chain.return_aliased_local(&target) == 60);
    }
}

int main(void) {
    signallers_resume_in_reverse();
    signal_all_wakes_those_present();
    tail_signals_leave();
    other_signals_wait();
}
