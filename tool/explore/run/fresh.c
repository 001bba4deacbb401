#include "run/fresh.h"

#include "run/races.h"
#include "run/weak_state.h"
#include "support/system.h"

struct fresh_epoch {
    struct epoch epoch;
    uint64_t accesses;
};

static struct fresh_epoch *epochs;
static size_t epoch_count, capacity;

void fresh_reset(void) {
    epoch_count = 0;
}

void fresh_end_epoch(struct thread *thread) {
    if (thread->unpublished_accesses == 0) return;
    if (epoch_count == capacity) {
        capacity = 2 * capacity + MAX_THREADS;
        epochs = resize(epochs, capacity * sizeof *epochs);
    }
    epochs[epoch_count++] =
        (struct fresh_epoch){thread_epoch(thread), thread->unpublished_accesses};
    thread->unpublished_accesses = 0;
}

void fresh_forget_known(const struct clock *clock) {
    size_t kept = 0;
    for (size_t i = 0; i < epoch_count; i++)
        if (!clock_knows(clock, epochs[i].epoch)) epochs[kept++] = epochs[i];
    epoch_count = kept;
}

static struct hash hash_epoch(const struct fresh_epoch *fresh) {
    uint64_t knowers = 0;
    for (const struct thread *thread = threads; thread < threads + thread_count; thread++)
        if (clock_knows(&thread->clock, fresh->epoch)) knowers += hash_mix(0, (uintptr_t)thread);
    for (const struct object *object = objects_begin(), *end = objects_end(); object < end;
         object++)
        if (clock_knows(&object->uses, fresh->epoch))
            knowers += hash_mix(1, (uintptr_t)object->address);
    struct hash hash = {0};
    hash_word(&hash, fresh->accesses);
    hash_word(&hash, knowers);
    return hash;
}

void fresh_hash(struct hash *hash) {
    if (races->has_weak_orders) {
        weak_state_hash(hash);
        return;
    }
    for (int i = 0; i < thread_count; i++) hash_word(hash, threads[i].unpublished_accesses);
    for (size_t i = 0; i < epoch_count; i++) hash_add_member(hash, hash_epoch(&epochs[i]));
}
