#include "run/thread.h"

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
        scheduler_block(&(struct operation){.arguments = {(uint64_t)thread->id},
                                            .waits_for = "waits for thread $o to end",
                                            .site = site});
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

static void hash_operation(struct hash *hash, const struct operation *operation) {
    uint64_t manner = operation->need | operation->only_reads << 4 | operation->gives_way << 5 |
                      (uint64_t)operation->size << 8;
    HASH_WORDS(hash, operation->object ? (uintptr_t)operation->object->address : 0, manner,
               operation->arguments[0], operation->arguments[1], (uintptr_t)operation->waits_for);
}

struct hash thread_hash(const struct thread *thread) {
    struct hash hash = {0};
    hash_word(&hash, thread->state | thread->is_detached << 4 | thread->is_joined << 5 |
                         (uint64_t)(unsigned)thread->saved_errno << 32);
    hash_word(&hash, (uintptr_t)thread->result);
    if (thread->state == THREAD_ENDED) return hash;
    hash_operation(&hash, &thread->pending);
    hash_word(&hash, queue_place_hash(thread));
    hash_word(&hash, thread->call.import);
    hash_bytes(&hash, thread->call.preserved, sizeof thread->call.preserved);
    hash_bytes(&hash, thread->call.stack_pointer, thread_stack_size(thread));
    return hash;
}
