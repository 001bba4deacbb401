/* POSIX conditions. A signal wakes any one waiter, and one wait in a run may end without one. */
#include "model/life.h"
#include "model/process.h"
#include "model/pthread.h"
#include "model/time.h"
#include "run/narrate.h"
#include "run/queue.h"
#include "run/scheduler.h"

int model_pthread_cond_init(pthread_cond_t *condition, const pthread_condattr_t *attributes) {
    if (attributes) life_read_attributes(attributes, sizeof *attributes);
    if (queue_first(condition))
        run_fail(ENDING_MISUSE, "initialises a condition on which a thread waits");
    life_begin(condition, LIFE_CONDITION);
    return 0;
}

int model_pthread_cond_destroy(pthread_cond_t *condition) {
    if (queue_first(condition))
        run_fail(ENDING_MISUSE, "destroys a condition on which a thread waits");
    life_end(condition, LIFE_CONDITION);
    return 0;
}

/* A waiter that wakes without a signal might as well never have joined the queue. */
static bool wakes_spuriously(const pthread_cond_t *condition) {
    if (process_state()->has_woken_spuriously || scheduler_choose(CHOICE_SPURIOUS_WAKE, 2) == 0)
        return false;
    process_state()->has_woken_spuriously = true;
    spin_note_effect();
    NARRATE(WAKES_SPURIOUSLY, .object = condition);
    return true;
}

static int sleep_in_queue(const struct operation *wait, const struct timespec *deadline) {
    if (!deadline) {
        scheduler_block(wait);
        return 0;
    }
    struct operation time_out = *wait;
    time_out.gives_way = true;
    if (!scheduler_point(&time_out)) return 0;
    queue_remove(self);
    NARRATE(PLAIN_TIMES_OUT, .object = wait->object->address);
    return time_expire(deadline);
}

int model_pthread_cond_timedwait(pthread_cond_t *condition, pthread_mutex_t *mutex,
                                 const struct timespec *deadline) {
    life_require(mutex, LIFE_MUTEX);
    struct object *lock = object_at(mutex);
    if (lock->owner != self) run_fail(ENDING_MISUSE, "waits without holding the mutex");
    if (lock->depth > 0) run_give_up("a thread waits while holding a recursive mutex twice");
    struct operation wait = {.object = object_at(condition),
                             .arguments = {(uintptr_t)mutex, (uintptr_t)deadline}};
    scheduler_point(&wait);
    life_require(condition, LIFE_CONDITION);
    const struct thread *other = queue_first(condition);
    if (other && other->pending.arguments[0] != (uintptr_t)mutex && !run->schedule.is_v1)
        run_fail(ENDING_MISUSE, "waits on a condition on which thread %d waits with another mutex",
                 other->id);
    if (!wakes_spuriously(condition)) {
        NARRATE(PLAIN_WAITS, .object = condition);
        /* The order of arrival means nothing here, and would only tell equal states apart. */
        queue_push_back(self, condition, self->id);
    }
    mutex_unlock_to_wait(lock, wait.arguments);
    wait.waits_for = "waits on $n";
    int result = self->place.queue ? sleep_in_queue(&wait, deadline) : 0;
    mutex_lock_after_wait(lock, result);
    return result;
}

int model_pthread_cond_clockwait(pthread_cond_t *condition, pthread_mutex_t *mutex, clockid_t clock,
                                 const struct timespec *deadline) {
    (void)clock;
    return model_pthread_cond_timedwait(condition, mutex, deadline);
}

int model_pthread_cond_wait(pthread_cond_t *condition, pthread_mutex_t *mutex) {
    return model_pthread_cond_timedwait(condition, mutex, NULL);
}

/* Returns how many threads wait. */
static int begin_signal(pthread_cond_t *condition) {
    scheduler_point(&(struct operation){.object = object_at(condition)});
    life_require(condition, LIFE_CONDITION);
    int count = queue_length(condition);
    if (count == 0) NARRATE(PLAIN_SIGNALS_NOBODY, .object = condition);
    return count;
}

static void wake(const pthread_cond_t *condition, struct thread *waiter) {
    NARRATE(PLAIN_SIGNALS, .object = condition, .other = waiter->id);
    queue_remove(waiter);
    scheduler_wake(waiter);
}

int model_pthread_cond_signal(pthread_cond_t *condition) {
    int count = begin_signal(condition);
    if (count == 0) return 0;
    struct thread *waiter = queue_first(condition);
    for (int skipped = scheduler_choose(CHOICE_WAITER, count); skipped > 0; skipped--)
        waiter = queue_next(waiter);
    wake(condition, waiter);
    return 0;
}

int model_pthread_cond_broadcast(pthread_cond_t *condition) {
    for (int count = begin_signal(condition); count > 0; count--)
        wake(condition, queue_first(condition));
    return 0;
}
