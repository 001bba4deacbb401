#include "run/knowledge.h"

#include "program/imports.h"

static struct thread_knowledge of_thread[MAX_THREADS];

void knowledge_init(struct knowledge *knowledge) {
    for (int i = 0; i < PRECEDENCE_COUNT; i++) views_list(&knowledge->before[i]);
    views_list(&knowledge->heads);
}

void knowledge_clear(struct knowledge *knowledge) {
    view_clear(&knowledge->happened);
    for (int i = 0; i < PRECEDENCE_COUNT; i++) view_clear(&knowledge->before[i].view);
    view_clear(&knowledge->heads.view);
}

void knowledge_join(struct knowledge *knowledge, const struct knowledge *other) {
    view_join(&knowledge->happened, &other->happened);
    for (int i = 0; i < PRECEDENCE_COUNT; i++)
        view_join(&knowledge->before[i].view, &other->before[i].view);
}

struct thread_knowledge *knowledge_of(const struct thread *thread) {
    return &of_thread[thread->id];
}

bool knowledge_is_in_use(const struct thread *thread) {
    if (thread->state == THREAD_ENDED || thread->state == THREAD_NEW) return false;
    if (thread->state != THREAD_BLOCKED) return true;
    for (const struct thread *other = threads; other < threads + thread_count; other++)
        if (other->joiner == thread && other->state != THREAD_ENDED) return false;
    return true;
}

struct knowledge *knowledge_now(void) {
    struct knowledge *current = &knowledge_of(self)->current;
    uint32_t tick = thread_epoch(self).tick;
    view_at(&current->happened, self->id)->seen = tick;
    if (imports->uses_fences)
        view_at(&current->before[BEFORE_NEXT_FENCE].view, self->id)->seen = tick;
    return current;
}

void knowledge_begin_thread(const struct thread *thread) {
    if (!races->has_weak_orders) return;
    struct thread_knowledge *knowledge = memset(knowledge_of(thread), 0, sizeof *knowledge);
    knowledge_init(&knowledge->current);
    knowledge_init(&knowledge->at_fence);
    knowledge_init(&knowledge->acquirable);
}

void knowledge_wake(const struct thread *woken) {
    if (races->has_weak_orders) knowledge_join(&knowledge_of(woken)->current, knowledge_now());
}

void knowledge_join_thread(const struct thread *ended) {
    if (!races->has_weak_orders) return;
    knowledge_join(&knowledge_of(self)->current, &knowledge_of(ended)->current);
    knowledge_clear(&knowledge_of(ended)->current);
}

void knowledge_end_thread(void) {
    if (!races->has_weak_orders) return;
    knowledge_now();
    knowledge_clear(&knowledge_of(self)->at_fence);
    knowledge_clear(&knowledge_of(self)->acquirable);
}

void knowledge_acquire(const struct object *lock) {
    if (lock->released) knowledge_join(&knowledge_of(self)->current, lock->released);
}

void knowledge_release(struct object *lock) {
    if (!races->has_weak_orders) return;
    if (!lock->released) knowledge_init(lock->released = views_allocate(sizeof *lock->released));
    knowledge_join(lock->released, knowledge_now());
}

void knowledge_fence(bool acquires, bool releases, bool is_seq_cst) {
    if (!races->has_weak_orders) return;
    struct thread_knowledge *own = knowledge_of(self);
    struct knowledge *current = knowledge_now();
    if (acquires) {
        knowledge_join(current, &own->acquirable);
        knowledge_clear(&own->acquirable);
    }
    if (is_seq_cst) {
        const struct view *past = &current->before[BEFORE_NEXT_FENCE].view;
        view_join(&current->before[BEFORE_ANY_ACCESS].view, past);
        view_join(&current->before[BEFORE_NEXT_ACCESS].view, past);
    }
    if (releases) {
        knowledge_join(&own->at_fence, current);
        thread_tick();
    }
}
