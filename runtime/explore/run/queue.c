#include "run/queue.h"

static long long arrivals;

/* A thread's own moves are judged at the end of its turn, when they may have cancelled out. */
static void move(Thread *thread, QueuePlace place) {
    thread->place = place;
    if (thread != self) spin_note_effect();
}

void queue_push_back(Thread *thread, const void *queue, monc_rank rank) {
    move(thread, (QueuePlace){queue, rank, ++arrivals});
}

void queue_push_front(Thread *thread, const void *queue) {
    move(thread, (QueuePlace){queue, 0, -++arrivals});
}

void queue_remove(Thread *thread) {
    move(thread, (QueuePlace){0});
}

static bool is_ahead(const Thread *one, const Thread *other) {
    if (one->place.rank != other->place.rank) return one->place.rank < other->place.rank;
    return one->place.arrival < other->place.arrival;
}

static Thread *first_behind(const void *queue, const Thread *bound) {
    Thread *first = NULL;
    for (Thread *thread = threads; thread < threads + thread_count; thread++)
        if (thread->place.queue == queue && (!bound || is_ahead(bound, thread)) &&
            (!first || is_ahead(thread, first)))
            first = thread;
    return first;
}

Thread *queue_first(const void *queue) {
    return first_behind(queue, NULL);
}

Thread *queue_next(const Thread *thread) {
    return first_behind(thread->place.queue, thread);
}

int queue_length(const void *queue) {
    int length = 0;
    for (int i = 0; i < thread_count; i++) length += threads[i].place.queue == queue;
    return length;
}

uint64_t queue_place_hash(const Thread *thread) {
    if (!thread->place.queue) return 0;
    uint64_t ahead = 0;
    for (int i = 0; i < thread_count; i++)
        ahead += threads[i].place.queue == thread->place.queue && is_ahead(&threads[i], thread);
    return hash_mix(hash_mix((uintptr_t)thread->place.queue, (uint64_t)thread->place.rank), ahead);
}
