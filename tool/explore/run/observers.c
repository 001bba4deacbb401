#include "run/observers.h"

#include "run/cycle.h"
#include "run/fresh.h"
#include "run/heap.h"
#include "run/knot.h"
#include "run/knowledge.h"
#include "run/memory.h"
#include "run/narrate.h"

void observe_reset(void) {
    shadow_reset();
    views_reset();
    fresh_reset();
    conduct_reset();
}

void observe_candidates(struct candidates *candidates) {
    for (thread_set rest = candidates->enabled; rest; rest = set_rest(rest)) {
        const struct thread *thread = &threads[set_first(rest)];
        if (!thread->spin.repeats) continue;
        candidates->repeating |= set_of(thread->id);
        if (spin_is_spinning(&thread->spin)) candidates->spinning |= set_of(thread->id);
    }
}

void observe_standstill(const struct candidates *candidates) {
    cycle_judge_standstill(candidates->spinning);
}

void observe_state(void) {
    cycle_check();
}

void observe_step(const struct candidates *candidates, struct thread *picked) {
    conduct_note_step(candidates->enabled, picked);
    spin_begin_step(picked);
}

void observe_turn_begun(struct thread *thread) {
    spin_begin_turn(thread);
}

void observe_turn_ended(struct thread *thread) {
    if (!run->schedule.follows_loops) spin_end_turn(thread);
    conduct_note_turn_ended(thread);
    knot_check(thread);
}

void observe_choice(enum choice kind, int answer) {
    if (answer == 0 || !choice_is_luck(kind)) return;
    conduct_note(FACT_LUCKLESS, self);
    spin_note_bad_luck();
}

static void publish(struct object *object, bool only_reads) {
    clock_join(&object->uses, &self->clock);
    if (!only_reads) clock_join(&object->writes, &self->clock);
}

static void follow(const struct object *object, bool only_reads) {
    clock_join(&self->clock, only_reads ? &object->writes : &object->uses);
}

static void end_operation(void) {
    thread_tick();
    fresh_forget_known(&self->clock);
}

void observe_operation(const struct operation *operation) {
    struct object *object = operation->object;
    run_note_operation(machine_caller(&machine_call), object ? object->address : NULL);
    if (operation->is_weak) return;
    if (object) {
        follow(object, operation->only_reads);
        knowledge_acquire(object);
        memory_access_at_point(operation);
        publish(object, operation->only_reads);
        if (!operation->only_reads) knowledge_release(object);
    }
    end_operation();
}

void observe_weak_access(const struct operation *operation, bool has_written) {
    struct operation access = *operation;
    access.only_reads = !has_written;
    follow(operation->object, operation->only_reads);
    memory_access_at_point(&access);
    publish(operation->object, operation->only_reads);
    end_operation();
}

void observe_suspension(void) {
    if (is_narrating()) narrate_pending_write();
    self->accesses_since_point = 0;
}

void observe_wake(struct thread *woken) {
    clock_join(&woken->clock, &self->clock);
    knowledge_wake(woken);
    thread_tick();
}

void observe_acquire(struct object *lock) {
    spin_note_acquire(lock);
}

void observe_release(struct object *lock) {
    /* Another thread may free it too early. */
    if (heap_contains((uintptr_t)lock->address)) memory_read(lock->address, 1);
    spin_note_release(lock);
    publish(lock, false);
    knowledge_release(lock);
    thread_tick();
}
