/* POSIX barriers. The object's memory holds the number of threads that it waits for. */
#include "run/memory.h"
#include "run/narrate.h"
#include "run/queue.h"
#include "run/scheduler.h"

#include <errno.h>
#include <pthread.h>

int model_pthread_barrier_init(pthread_barrier_t *barrier, const void *attributes, unsigned count) {
    (void)attributes;
    if (count == 0) return EINVAL;
    memory_write(barrier, sizeof count);
    memcpy(barrier, &count, sizeof count);
    return 0;
}

int model_pthread_barrier_destroy(pthread_barrier_t *barrier) {
    if (queue_first(barrier)) run_fail(ENDING_MISUSE, "destroys a barrier at which a thread waits");
    memory_write(barrier, 1);
    return 0;
}

int model_pthread_barrier_wait(pthread_barrier_t *barrier) {
    struct operation arrival = {.object = object_at(barrier),
                                .waits_for = "waits at the barrier $n"};
    scheduler_point(&arrival);
    NARRATE(REACHES_BARRIER, .object = barrier);
    unsigned count;
    memcpy(&count, barrier, sizeof count);
    if (count == 0) run_fail(ENDING_MISUSE, "waits at a barrier that was not initialised");
    if ((unsigned)queue_length(barrier) + 1 < count) {
        queue_push_back(self, barrier, self->id);
        scheduler_block(&arrival);
        return 0;
    }
    for (struct thread *waiter; (waiter = queue_first(barrier));) {
        queue_remove(waiter);
        scheduler_wake(waiter);
    }
    return PTHREAD_BARRIER_SERIAL_THREAD;
}
