#include "run/knot.h"

#include "run/narrate.h"
#include "run/run.h"

#include <stdio.h>

/* The thread without which this one cannot go on, or null. */
static const struct thread *awaited_by(const struct thread *thread, bool counts_semaphores) {
    if (thread->state == THREAD_BLOCKED)
        return thread->monitor ? thread->monitor->owner : thread->joined;
    const struct operation *pending = &thread->pending;
    if (thread->state != THREAD_AT_POINT || pending->need == NEED_NOTHING) return NULL;
    if (pending->need != NEED_UNIT) return pending->object->owner;
    /* A thread that waits for the unit that it took last is merely waiting for its next turn. */
    const struct thread *holder = pending->object->holder;
    return counts_semaphores && holder != thread ? holder : NULL;
}

static thread_set ring_through(const struct thread *start, bool counts_semaphores) {
    thread_set ring = 0;
    const struct thread *thread = start;
    for (; thread && !set_has(ring, thread->id); thread = awaited_by(thread, counts_semaphores))
        ring |= set_of(thread->id);
    return thread == start ? ring : 0;
}

void knot_check(const struct thread *thread) {
    if (!awaited_by(thread, false) || run->schedule.is_v1) return;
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
