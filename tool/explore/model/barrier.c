/* POSIX barriers. The object's memory holds the number of threads that it waits for. */
#include "model/life.h"
#include "run/narrate.h"
#include "run/queue.h"
#include "run/scheduler.h"

#include <errno.h>
#include <pthread.h>

int model_pthread_barrier_init(pthread_barrier_t *barrier, const pthread_barrierattr_t *attributes,
                               unsigned count) {
    if (attributes) life_read_attributes(attributes, sizeof *attributes);
    if (count == 0) return EINVAL;
    if (queue_first(barrier))
        run_fail(ENDING_MISUSE, "initialises a barrier at which a thread waits");
    life_begin(barrier, LIFE_BARRIER);
    memcpy(barrier, &count, sizeof count);
    return 0;
}

int model_pthread_barrier_destroy(pthread_barrier_t *barrier) {
    if (queue_first(barrier)) run_fail(ENDING_MISUSE, "destroys a barrier at which a thread waits");
    life_end(barrier, LIFE_BARRIER);
    return 0;
}

int model_pthread_barrier_wait(pthread_barrier_t *barrier) {
    struct operation arrival = {.object = object_at(barrier),
                                .waits_for = "waits at the barrier $n"};
    scheduler_point(&arrival);
    life_require(barrier, LIFE_BARRIER);
    NARRATE(REACHES_BARRIER, .object = barrier);
    unsigned count;
    memcpy(&count, barrier, sizeof count);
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
