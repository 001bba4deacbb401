#include "run/recycle.h"

#include "program/image.h"
#include "run/heap.h"
#include "run/run.h"
#include "run/shadow.h"
#include "run/state.h"
#include "run/thread.h"

#include <string.h>

static bool is_in_use(void) {
    return run->schedule.reuses_memory && run->is_endless && state_is_small();
}

/* A pointer may lead to any byte of the block, or just past it. */
static bool points_into(const void *bytes, size_t count, uintptr_t block, size_t size) {
    for (size_t at = -(uintptr_t)bytes % sizeof block; at + sizeof block <= count;
         at += sizeof block) {
        uintptr_t word;
        memcpy(&word, (const char *)bytes + at, sizeof word);
        if (word - block <= size) return true;
    }
    return false;
}

static bool is_known_to(struct thread *thread, uintptr_t block, size_t size) {
    struct span arena = heap_arena(thread->id);
    if (points_into(arena.start, arena.size, block, size)) return true;
    if (!thread->is_joined && (uintptr_t)thread->result - block <= size) return true;
    if (thread->state == THREAD_ENDED) return false;
    if (thread == self) thread->call = machine_call;
    bool has_begun = thread_stack_size(thread) > sizeof block;
    if (!has_begun) return (uintptr_t)thread->argument - block <= size;
    uintptr_t preserved[MACHINE_PRESERVED];
    const char *stack = thread_live_stack(thread, preserved);
    return points_into(stack, thread_stack_size(thread), block, size) ||
           points_into(preserved, sizeof preserved, block, size) ||
           (thread != self &&
            points_into(thread->pending.arguments, sizeof thread->pending.arguments, block, size));
}

/* What the explorer knows of a lock or an atomic variable would outlive the block. */
static bool is_forgotten(uintptr_t block, size_t size) {
    for (const struct object *object = objects_begin(); object < objects_end(); object++)
        if ((uintptr_t)object->address - block < size) return false;
    for (struct thread *thread = threads; thread < threads + thread_count; thread++)
        if (is_known_to(thread, block, size)) return false;
    return !points_into(image->data.start, image->data.size, block, size);
}

void *recycle_allocate(size_t size, size_t alignment) {
    /* A program that never lets go of its pointers must not make each call slower. */
    enum { MAX_CANDIDATES = 64 };
    uintptr_t block = 0;
    for (int i = 0; i < MAX_CANDIDATES && is_in_use() && (block = heap_next_freed(block, size));
         i++) {
        if (block % alignment != 0 || !is_forgotten(block, size)) continue;
        shadow_forget(block, size);
        return memset(heap_revive(block), 0, size);
    }
    return heap_allocate(size, alignment);
}

void recycle_free(void *block) {
    if (is_in_use()) memset(block, 0, heap_block_size(block));
    heap_free(block);
}
