/* Delegated work: a client leaves a job, a worker does it, the client collects the result.
 *
 * Under Hoare's discipline a signalled worker runs at once, so the job is still there and `if`
 * is enough. Compare delegated_work_mesa.mc. */
#include <assert.h>
#include <stdio.h>

enum { WORKERS = 2, NONE = 0 };

monitor Desk {
    int request, result;
    condition submitted, delivered;

    entry void submit(int job) {
        request = job;
        submitted.signal();
    }

    entry int take(void) {
        if (request == NONE) submitted.wait();
        int job = request;
        request = NONE;
        return job;
    }

    entry void deliver(int answer) {
        result = answer;
        delivered.signal();
    }

    entry int collect(void) {
        if (result == NONE) delivered.wait();
        int answer = result;
        result = NONE;
        return answer;
    }
}

int main(void) {
    parbegin {
        for (int job = 1; job <= WORKERS; job++) {
            Desk.submit(job);
            int square = Desk.collect();
            assert(square == job * job);
        }
        parfor (int k = 0; k < WORKERS; k++) {
            int job = Desk.take();
            Desk.deliver(job * job);
        }
    }
    puts("every job was done once");
}
