/* The SCAN, or elevator, schedule for a disk arm.
 *
 * The arm serves every request on its way before it turns round. There is a queue for each
 * direction, ranked by the order in which the arm will pass the cylinders. */
#include <assert.h>
#include <stdbool.h>
#include <stdio.h>

enum { REQUESTS = 4 };

monitor Arm {
    int position;
    bool is_busy, is_rising = true;
    condition upward, downward;

    entry void request(int cylinder) {
        if (is_busy) {
            /* One for the current cylinder waits for the way back, or it could pin the arm. */
            if (cylinder > position || (cylinder == position && !is_rising))
                upward.wait(cylinder);
            else
                downward.wait(-cylinder);
        }
        is_busy = true;
        position = cylinder;
    }

    entry void release(void) {
        is_busy = false;
        if (is_rising ? upward.empty() : downward.empty()) is_rising = !is_rising;
        if (is_rising)
            upward.signal();
        else
            downward.signal();
    }

    /* Lets main stage the arrivals. */
    entry void until_waiting(int count) when (upward.waiting() + downward.waiting() == count) {
    }
}

int main(void) {
    const int wanted[REQUESTS] = {10, 90, 40, 60}, expected[REQUESTS] = {60, 90, 40, 10};
    int visited[REQUESTS], visits = 0;
    Arm.request(50);
    parbegin {
        parfor (int k = 0; k < REQUESTS; k++) {
            Arm.request(wanted[k]);
            visited[visits++] = wanted[k];
            Arm.release();
        }
        {
            Arm.until_waiting(REQUESTS);
            Arm.release();
        }
    }
    for (int i = 0; i < REQUESTS; i++) {
        printf("cylinder %d\n", visited[i]);
        assert(visited[i] == expected[i]);
    }
}
