#include "run/queue.h"

static long long arrivals;

/* A thread's own moves are judged at the end of its turn, when they may have cancelled out. */
static void move(struct thread *thread, struct queue_place place) {
    thread->place = place;
    if (thread != self) spin_note_effect();
}

void queue_push_back(struct thread *thread, const void *queue, monc_rank rank) {
    move(thread, (struct queue_place){queue, rank, ++arrivals});
}

void queue_push_front(struct thread *thread, const void *queue) {
    move(thread, (struct queue_place){queue, 0, -++arrivals});
}

void queue_remove(struct thread *thread) {
    move(thread, (struct queue_place){0});
}

static bool is_ahead(const struct thread *one, const struct thread *other) {
    if (one->place.rank != other->place.rank) return one->place.rank < other->place.rank;
    return one->place.arrival < other->place.arrival;
}

static struct thread *first_behind(const void *queue, const struct thread *bound) {
    struct thread *first = NULL;
    for (struct thread *thread = threads; thread < threads + thread_count; thread++)
        if (thread->place.queue == queue && (!bound || is_ahead(bound, thread)) &&
            (!first || is_ahead(thread, first)))
            first = thread;
    return first;
}

struct thread *queue_first(const void *queue) {
    return first_behind(queue, NULL);
}

struct thread *queue_next(const struct thread *thread) {
    return first_behind(thread->place.queue, thread);
}

int queue_length(const void *queue) {
    int length = 0;
    for (int i = 0; i < thread_count; i++) length += threads[i].place.queue == queue;
    return length;
}

uint64_t queue_place_hash(const struct thread *thread) {
    if (!thread->place.queue) return 0;
    uint64_t ahead = 0;
    for (int i = 0; i < thread_count; i++)
        ahead += threads[i].place.queue == thread->place.queue && is_ahead(&threads[i], thread);
    return hash_mix(hash_mix((uintptr_t)thread->place.queue, (uint64_t)thread->place.rank), ahead);
}
