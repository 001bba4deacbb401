/* Delegated work under Mesa's discipline, that of pthreads and Java.
 *
 * A signalled worker has to compete for the monitor, and another worker may take the job first.
 * A signal is only a hint, so every wait stands in a loop. Compare delegated_work.mc. */
#include <assert.h>
#include <stdio.h>

enum { WORKERS = 2, NONE = 0 };

monitor Desk {
    discipline mesa;
    int request, result;
    condition submitted, delivered;

    entry void submit(int job) {
        request = job;
        submitted.signal();
    }

    entry int take(void) {
        while (request == NONE) submitted.wait();
        int job = request;
        request = NONE;
        return job;
    }

    entry void deliver(int answer) {
        result = answer;
        delivered.signal();
    }

    entry int collect(void) {
        while (result == NONE) delivered.wait();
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
