#include "run/thread.h"

#include "program/liveness.h"
#include "run/frames.h"
#include "run/fresh.h"
#include "run/knowledge.h"
#include "run/narrate.h"
#include "run/queue.h"
#include "run/run.h"
#include "run/scheduler.h"
#include "support/system.h"

#include <sys/mman.h>

enum {
    STACK_SIZE = 9 << 20, /* the usual 8 MiB and the guard */
    GUARD_SIZE = 1 << 20,
    STACK_STAGGER = 17 * 64, /* keeps the tops of the stacks in different cache sets */
    DEAD_MARGIN = 4096,
    CLEARED_TOP = 1024
};

struct thread threads[MAX_THREADS];
int thread_count;
struct thread *self;
static char *stacks;

void threads_reset(void) {
    thread_count = 0;
    self = NULL;
    if (stacks) return;
    stacks = reserve((size_t)MAX_THREADS * STACK_SIZE);
    for (size_t i = 0; i < MAX_THREADS; i++)
        mprotect(stacks + i * STACK_SIZE, GUARD_SIZE, PROT_NONE);
}

struct thread *thread_with_stack(uintptr_t address) {
    uintptr_t offset = address - (uintptr_t)stacks;
    return offset < (size_t)thread_count * STACK_SIZE ? &threads[offset / STACK_SIZE] : NULL;
}

uintptr_t thread_dead_address(const struct thread *thread) {
    return (uintptr_t)stacks + (size_t)thread->id * STACK_SIZE + GUARD_SIZE + DEAD_MARGIN;
}

static void thread_main(void) {
    self->body(self);
    thread_end();
}

struct thread *thread_create(void (*body)(struct thread *thread)) {
    if (thread_count == MAX_THREADS) run_give_up("a run created more than %d threads", MAX_THREADS);
    int id = thread_count++;
    struct thread *thread = memset(&threads[id], 0, offsetof(struct thread, spin));
    thread->id = id;
    thread->body = body;
    thread->stack_top = stacks + (size_t)(id + 1) * STACK_SIZE - (size_t)id * STACK_STAGGER;
    memset(thread->stack_top - CLEARED_TOP, 0, CLEARED_TOP);
    thread->fiber = machine_new_fiber(thread->stack_top, thread_main);
    /* Until its first call, the caller's address reads as 0. */
    thread->call.stack_pointer = (const uintptr_t *)thread->stack_top - 1;
    frames_reset(thread);
    spin_forget(&thread->spin);
    thread->clock.size = id + 1;
    memset(thread->clock.ticks, 0, (size_t)id * sizeof *thread->clock.ticks);
    thread->clock.ticks[id] = 1;
    knowledge_begin_thread(thread);
    spin_note_effect();
    return thread;
}

void thread_start(struct thread *thread, monc_site site) {
    NARRATE(STARTS_THREAD, .site = site, .other = thread->id);
    spin_note_effect();
    scheduler_wake(thread);
}

void thread_join(struct thread *thread, monc_site site) {
    if (thread->state != THREAD_ENDED) {
        thread->joiner = self;
        self->joined = thread;
        scheduler_block(&(struct operation){.arguments = {(uint64_t)thread->id},
                                            .waits_for = "waits for thread $o to end",
                                            .site = site});
        self->joined = NULL;
    }
    clock_join(&self->clock, &thread->clock);
    knowledge_join_thread(thread);
    thread->is_joined = true;
    thread->clock.size = 0; /* nobody else can learn from it */
    spin_note_effect();
    NARRATE(JOINS_THREAD, .site = site, .other = thread->id);
}

void thread_end(void) {
    frames_leave_all();
    NARRATE(ENDS, .object = NULL);
    spin_note_effect();
    knowledge_end_thread();
    if (self->joiner) scheduler_wake(self->joiner);
    thread_tick();
    scheduler_retire();
}

void thread_tick(void) {
    fresh_end_epoch(self);
    self->clock.ticks[self->id]++;
}

size_t thread_stack_size(const struct thread *thread) {
    return (size_t)(thread->stack_top - (const char *)thread->call.stack_pointer);
}

const char *thread_live_stack(const struct thread *thread, uintptr_t *preserved) {
    static char *copy;
    static size_t capacity;
    struct call call = thread->call;
    size_t size = thread_stack_size(thread);
    if (!copy || size > capacity) copy = resize(copy, capacity = 2 * size + 1);
    memcpy(copy, call.stack_pointer, size);
    liveness_clear_dead(&thread->call, thread->stack_top, copy, call.preserved);
    if (preserved) memcpy(preserved, call.preserved, sizeof call.preserved);
    return copy;
}

/* What a thread's hash is made of, besides its stack. It has no padding. */
struct summary {
    uint64_t flags, result, object, manner, arguments[2], waits_for, place, import;
    uintptr_t preserved[COUNT_OF(machine_call.preserved)];
};

struct hash thread_hash(const struct thread *thread) {
    const struct operation *pending = &thread->pending;
    struct summary summary = {.flags =
                                  thread->state | thread->is_detached << 4 | thread->is_joined << 5,
                              .result = (uintptr_t)thread->result};
    if (thread->state == THREAD_ENDED) return hash_of(&summary, offsetof(struct summary, object));
    summary.flags |= thread->is_server << 6 | thread->is_in_new_round << 7 |
                     thread->must_give_way << 8 | thread->has_chosen << 9 |
                     (uint64_t)(unsigned)thread->saved_errno << 32;
    summary.object = pending->object ? (uintptr_t)pending->object->address : 0;
    summary.manner = pending->need | pending->only_reads << 4 | pending->gives_way << 5 |
                     (uint64_t)pending->size << 8;
    memcpy(summary.arguments, pending->arguments, sizeof summary.arguments);
    summary.waits_for = (uintptr_t)pending->waits_for;
    summary.place = queue_place_hash(thread);
    summary.import = thread->call.import;
    struct hash hash =
        hash_of(thread_live_stack(thread, summary.preserved), thread_stack_size(thread));
    hash_bytes(&hash, &summary, sizeof summary);
    return hash;
}
