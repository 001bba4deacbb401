#include "run/knot.h"

#include "run/narrate.h"
#include "run/run.h"

#include <stdio.h>

static thread_set only(const struct thread *thread) {
    return thread ? set_of(thread->id) : 0;
}

static thread_set preferred_writers(const struct object *lock) {
    thread_set writers = 0;
    for (const struct thread *thread = threads; thread < threads + thread_count; thread++) {
        bool is_at_lock = thread->state == THREAD_AT_POINT && thread->pending.object == lock;
        if (is_at_lock && thread->pending.need == NEED_FREE) writers |= only(thread);
    }
    return writers;
}

/* The threads without each of which this one cannot go on. */
static thread_set awaited_by(const struct thread *thread, bool counts_semaphores) {
    if (thread->state == THREAD_BLOCKED)
        return only(thread->monitor ? thread->monitor->owner : thread->joined);
    const struct object *object = thread->pending.object;
    switch (thread->state == THREAD_AT_POINT ? thread->pending.need : NEED_NOTHING) {
    case NEED_FREE: return only(object->owner) | object->reader_set;
    case NEED_NO_WRITER:
        return only(object->owner) | (object->waiting_writers ? preferred_writers(object) : 0);
    /* A thread that waits for the unit that it took last is merely waiting for its next turn. */
    case NEED_UNIT: return counts_semaphores && object->holder != thread ? only(object->holder) : 0;
    default: return 0;
    }
}

static thread_set awaited_in_the_end(const struct thread *start, bool counts_semaphores) {
    thread_set found = awaited_by(start, counts_semaphores), followed = 0;
    for (thread_set rest; (rest = found & ~followed); followed |= set_of(set_first(rest)))
        found |= awaited_by(&threads[set_first(rest)], counts_semaphores);
    return found;
}

static thread_set ring_through(const struct thread *start, bool counts_semaphores) {
    thread_set awaited = awaited_in_the_end(start, counts_semaphores), ring = 0;
    if (!set_has(awaited, start->id)) return 0;
    for (; awaited; awaited = set_rest(awaited))
        if (set_has(awaited_in_the_end(&threads[set_first(awaited)], counts_semaphores), start->id))
            ring |= set_of(set_first(awaited));
    return ring;
}

/* A thread that calls exit may well hold a lock. */
static void check_for_orphaned_lock(const struct thread *waiter) {
    bool needs_lock = waiter->state == THREAD_AT_POINT && waiter->pending.need != NEED_NOTHING;
    const struct thread *owner = needs_lock ? waiter->pending.object->owner : NULL;
    if (!owner || owner->state != THREAD_ENDED || run->has_exited) return;
    narrate_standstill(only(waiter), 0);
    run_fail(ENDING_DEADLOCK, "thread %d waits for a lock that thread %d held when it ended",
             waiter->id, owner->id);
}

void knot_check(const struct thread *thread) {
    if (run->schedule.is_v1) return;
    for (int i = 0; thread->state == THREAD_ENDED && i < thread_count; i++)
        check_for_orphaned_lock(&threads[i]);
    if (!awaited_by(thread, false)) return;
    check_for_orphaned_lock(thread);
    thread_set ring = ring_through(thread, false);
    if (ring) knot_fail(ring);
}

thread_set knot_of_semaphores(void) {
    thread_set knot = 0;
    for (const struct thread *thread = threads; thread < threads + thread_count; thread++)
        if (thread->pending.need == NEED_UNIT) knot |= ring_through(thread, true);
    return knot;
}

void knot_fail(thread_set knot) {
    thread_set stuck = knot;
    for (const struct thread *thread = threads; thread < threads + thread_count; thread++)
        if (thread->state == THREAD_BLOCKED || awaited_by(thread, true))
            stuck |= set_of(thread->id);
    narrate_standstill(stuck, 0);
    if (!set_rest(knot)) run_fail(ENDING_DEADLOCK, "thread %d waits for itself", set_first(knot));
    char list[MAX_THREADS * sizeof ", 127" + sizeof " and "];
    int length = sprintf(list, "%d", set_first(knot));
    while ((knot = set_rest(knot)))
        length += sprintf(list + length, "%s%d", set_rest(knot) ? ", " : " and ", set_first(knot));
    run_fail(ENDING_DEADLOCK, "threads %s wait for one another", list);
}
