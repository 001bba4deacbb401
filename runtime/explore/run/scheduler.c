#include "run/scheduler.h"

#include "program/imports.h"
#include "run/cycle.h"
#include "run/fresh.h"
#include "run/heap.h"
#include "run/memory.h"
#include "run/narrate.h"

#include <errno.h>

/* How many steps in a row the default policy gives to one thread while others could run. */
enum { TIME_SLICE = 256 };

static struct {
    Thread *threads[MAX_THREADS];
    unsigned head, tail;
} woken;

static void *scheduler_fiber;
static int last_pick, slice_used;

void scheduler_reset(void) {
    woken.head = woken.tail = 0;
    last_pick = slice_used = 0;
}

/* ---- In the scheduler's own fiber ---- */

static void give_turn(Thread *thread) {
    spin_begin_turn(thread);
    self = thread;
    machine_call = thread->call;
    errno = thread->saved_errno;
    imports.printed = 0;
    machine_switch(&scheduler_fiber, thread->fiber);
    thread->saved_errno = errno;
    thread->call = machine_call;
    self = NULL;
    if (imports.printed) run.last_work = run.step_count;
    spin_end_turn(thread);
}

static Candidates find_candidates(void) {
    Candidates found = {0};
    for (const Thread *thread = threads; thread < threads + thread_count; thread++) {
        const Operation *pending = &thread->pending;
        if (thread->state != THREAD_AT_POINT || !object_meets(pending->object, pending->need))
            continue;
        ThreadSet member = set_of(thread->id);
        found.enabled |= member;
        if (pending->gives_way) found.giving_way |= member;
        if (thread->spin.repeats) found.repeating |= member;
        if (spin_is_spinning(&thread->spin)) found.spinning |= member;
    }
    return found;
}

static bool all_have_ended(void) {
    for (int i = 0; i < thread_count; i++)
        if (threads[i].state != THREAD_ENDED) return false;
    return true;
}

static _Noreturn void end_at_standstill(const Candidates *candidates) {
    if (run.has_exited || all_have_ended()) run_end(ENDING_PASSED);
    if (candidates->spinning)
        cycle_fail(candidates->spinning,
                   "every thread that can run waits in a loop for a change that "
                   "no thread will make");
    narrate_standstill(0);
    run_fail(ENDING_DEADLOCK, "every thread that has not ended is blocked");
}

static void take_step(const Candidates *candidates) {
    if (run.step_count == MAX_STEPS) run_give_up("a run took more than %d steps", MAX_STEPS);
    cycle_check();
    int pick = run.strategy->pick(candidates);
    slice_used = pick == last_pick ? slice_used + 1 : 0;
    last_pick = pick;
    run.schedule.picks[run.schedule.pick_count++] = (unsigned char)pick;
    run.step_count++;
    cycle_note_step(candidates->enabled, pick);
    spin_begin_step(&threads[pick]);
    give_turn(&threads[pick]);
}

void scheduler_run(void) {
    for (;;) {
        while (woken.head != woken.tail) give_turn(woken.threads[woken.head++ % MAX_THREADS]);
        Candidates candidates = find_candidates();
        if (candidates.enabled == candidates.spinning) end_at_standstill(&candidates);
        take_step(&candidates);
    }
}

static ThreadSet without_unless_empty(ThreadSet set, ThreadSet unwanted) {
    return set & ~unwanted ? set & ~unwanted : set;
}

int scheduler_default_pick(const Candidates *candidates, ThreadSet among) {
    among = without_unless_empty(among, candidates->spinning);
    bool last_stays = slice_used < TIME_SLICE && !set_has(candidates->giving_way, last_pick);
    if (last_stays && set_has(among, last_pick)) return last_pick;
    /* Going round in order is what makes the policy fair. */
    ThreadSet later = among >> last_pick >> 1 << last_pick << 1;
    return set_first(later ? later : among);
}

/* ---- In a thread's fiber ---- */

static void suspend(ThreadState state) {
    if (is_narrating) narrate_pending_write();
    self->state = state;
    self->accesses_since_point = 0;
    machine_switch(&self->fiber, scheduler_fiber);
}

static void publish(Object *object, bool only_reads) {
    clock_join(&object->uses, &self->clock);
    if (!only_reads) clock_join(&object->writes, &self->clock);
}

static void perform(const Operation *operation) {
    Object *object = operation->object;
    if (run.strategy->before_operation) run.strategy->before_operation(self, false);
    run.path =
        hash_mix(run.path + machine_caller(&machine_call), object ? (uintptr_t)object->address : 0);
    if (object) {
        clock_join(&self->clock, operation->only_reads ? &object->writes : &object->uses);
        memory_access_at_point(operation);
        publish(object, operation->only_reads);
    }
    thread_tick();
    fresh_forget_known(&self->clock);
}

bool scheduler_point(const Operation *operation) {
    self->pending = *operation;
    suspend(THREAD_AT_POINT);
    if (self->state == THREAD_RUNNING) return false;
    self->state = THREAD_RUNNING;
    perform(&self->pending);
    return true;
}

void scheduler_yield(void) {
    scheduler_point(&(Operation){.gives_way = true});
}

void scheduler_block(const Operation *reason) {
    self->pending = *reason;
    suspend(THREAD_BLOCKED);
}

void scheduler_retire(void) {
    suspend(THREAD_ENDED);
    __builtin_unreachable();
}

void scheduler_wake(Thread *thread) {
    if (thread->state == THREAD_AT_POINT && run.strategy->before_operation)
        run.strategy->before_operation(thread, true);
    thread->state = THREAD_RUNNING;
    woken.threads[woken.tail++ % MAX_THREADS] = thread;
    if (!self) return;
    clock_join(&thread->clock, &self->clock);
    thread_tick();
}

int scheduler_choose(int count) {
    if (count == 1) return 0;
    if (run.schedule.choice_count == MAX_CHOICES)
        run_give_up("a run made more than %d choices", MAX_CHOICES);
    int choice = run.strategy->choose(count);
    run.schedule.choices[run.schedule.choice_count++] = (unsigned char)choice;
    return choice;
}

void scheduler_acquire(Object *lock) {
    lock->owner = self;
    spin_note_acquire(lock);
}

void scheduler_release(Object *lock) {
    /* Another thread may free it too early. */
    if (heap_contains((uintptr_t)lock->address)) memory_read(lock->address, 1);
    lock->owner = NULL;
    spin_note_release(lock);
    publish(lock, false);
    thread_tick();
}
