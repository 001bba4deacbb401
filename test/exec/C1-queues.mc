// A queue is ordered by rank, then by arrival.
// RUN: %execute %s
#include "Inputs/harness.h"
#include <limits.h>

monitor Queues {
    condition line, lane[2][3];
    int arrived;

    void take_turn(int turn) {
        await (arrived == turn);
        arrived++;
    }

    int drain(condition *queue) {
        int woken = 0;
        for (; !queue->empty(); woken++) (*queue).signal();
        return woken;
    }

    entry void join(int turn, const char *name) {
        take_turn(turn);
        line.wait();
        note(name);
    }

    entry void join_ranked(int turn, const char *name, long long rank, bool is_timed) {
        take_turn(turn);
        if (is_timed)
            assert(line.wait_for(LONG_MS, rank));
        else
            line.wait(rank);
        note(name);
    }

    entry void release(int count, long long first_rank) when (arrived == count) {
        assert(!line.empty() && line.waiting() == count && line.min_rank() == first_rank);
        assert(drain(&line) == count);
        assert(line.empty() && line.waiting() == 0);
        arrived = 0;
    }

    entry void forgets_signals(void) {
        line.signal();
        line.signal_all();
        assert(!line.wait_for(1));
    }

    entry void join_lane(int index, const char *name) {
        arrived++;
        lane[1][index++].wait();
        note(name);
    }

    entry void release_lanes(void) when (arrived == 3) {
        int index = 2;
        assert(lane[0][0].empty() && drain(lane[0] + 2) == 0);
        while (index >= 0) lane[1][index--].signal();
    }
}

int main(void) {
    const char *const names[] = {"a", "b", "c", "d", "e", "f"};
    parbegin {
        parfor (int k = 0; k < 6; k++) Queues.join(k, names[k]);
        Queues.release(6, 0);
    }
    EXPECT_NOTES("a b c d e f");

    const long long ranks[] = {LLONG_MAX, 0, 1LL << 32, LLONG_MIN, 0, -1};
    parbegin {
        parfor (int k = 0; k < 6; k++) Queues.join_ranked(k, names[k], ranks[k], k % 3 == 1);
        Queues.join(6, "unranked");
        Queues.release(7, LLONG_MIN);
    }
    EXPECT_NOTES("d f b e unranked c a");

    Queues.forgets_signals();

    parbegin {
        parfor (int k = 0; k < 3; k++) Queues.join_lane(k, names[k]);
        Queues.release_lanes();
    }
    EXPECT_NOTES("c b a");
}
