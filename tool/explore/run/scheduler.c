#include "run/scheduler.h"

#include "program/liveness.h"
#include "run/observers.h"
#include "support/system.h"

#include <errno.h>

/* How many steps in a row the default policy gives to one thread while others could run. */
enum { TIME_SLICE = 256 };

static struct {
    struct thread *threads[MAX_THREADS];
    unsigned head, tail;
} woken;

static void *scheduler_fiber;
static int last_pick, slice_used;

void scheduler_reset(void) {
    woken.head = woken.tail = 0;
    last_pick = slice_used = 0;
}

void scheduler_stop(void) {
    self = NULL;
}

/* ---- In the scheduler's own fiber ---- */

static INLINE void give_turn(struct thread *thread) {
    observe_turn_begun(thread);
    self = thread;
    machine_call = thread->call;
    errno = thread->saved_errno;
    machine_switch(&scheduler_fiber, thread->fiber);
    thread->saved_errno = errno;
    thread->call = machine_call;
    self = NULL;
    observe_turn_ended(thread);
}

static struct candidates find_candidates(void) {
    struct candidates found = {0};
    for (const struct thread *thread = threads; thread < threads + thread_count; thread++) {
        const struct operation *pending = &thread->pending;
        if (thread->state != THREAD_AT_POINT || !object_meets(pending->object, pending->need))
            continue;
        thread_set member = set_of(thread->id);
        found.enabled |= member;
        if (pending->gives_way) found.giving_way |= member;
    }
    observe_candidates(&found);
    return found;
}

static void take_step(const struct candidates *candidates) {
    observe_state();
    int pick = run->strategy->pick(candidates);
    slice_used = pick == last_pick ? slice_used + 1 : 0;
    last_pick = pick;
    run_note_pick(pick);
    observe_step(candidates, &threads[pick]);
    give_turn(&threads[pick]);
}

void scheduler_run(void) {
    for (;;) {
        while (woken.head != woken.tail) give_turn(woken.threads[woken.head++ % MAX_THREADS]);
        struct candidates candidates = find_candidates();
        if (candidates.enabled == candidates.spinning) observe_standstill(&candidates);
        take_step(&candidates);
    }
}

static thread_set without_unless_empty(thread_set set, thread_set unwanted) {
    return set & ~unwanted ? set & ~unwanted : set;
}

int scheduler_default_pick(const struct candidates *candidates, thread_set among) {
    among = without_unless_empty(among, candidates->spinning);
    bool last_stays = slice_used < TIME_SLICE && !set_has(candidates->giving_way, last_pick);
    if (last_stays && set_has(among, last_pick)) return last_pick;
    /* Going round in order is what makes the policy fair. */
    thread_set later = among >> last_pick >> 1 << last_pick << 1;
    return set_first(later ? later : among);
}

/* ---- In a thread's fiber ---- */

static INLINE void suspend(enum thread_state state) {
    observe_suspension();
    self->state = state;
    machine_switch(&self->fiber, scheduler_fiber);
}

bool scheduler_point(const struct operation *operation) {
    self->pending = *operation;
    self->must_give_way = self->has_chosen = false;
    suspend(THREAD_AT_POINT);
    if (self->state == THREAD_RUNNING) return false;
    self->state = THREAD_RUNNING;
    if (run->strategy->before_operation) run->strategy->before_operation(self, false);
    observe_operation(&self->pending);
    return true;
}

void scheduler_yield(void) {
    scheduler_point(&(struct operation){.gives_way = true});
}

void scheduler_block(const struct operation *reason) {
    self->pending = *reason;
    suspend(THREAD_BLOCKED);
}

void scheduler_retire(void) {
    suspend(THREAD_ENDED);
    __builtin_unreachable();
}

void scheduler_wake(struct thread *thread) {
    if (thread->state == THREAD_AT_POINT && run->strategy->before_operation)
        run->strategy->before_operation(thread, true);
    thread->state = THREAD_RUNNING;
    woken.threads[woken.tail++ % MAX_THREADS] = thread;
    if (self) observe_wake(thread);
}

int scheduler_choose(enum choice kind, int count) {
    if (count == 1 || (run->schedule.is_v1 && kind > LAST_V1_CHOICE)) return 0;
    int answer = run->strategy->choose(kind, count);
    run_note_choice(answer);
    observe_choice(kind, answer);
    return answer;
}

int scheduler_choose_in_race(enum choice kind, int count) {
    if (!run->strategy->reverses_races || count == 1) return scheduler_choose(kind, count);
    run_note_choice(0);
    return 0;
}

bool scheduler_input_matters(void) {
    if (run->schedule.is_v1) return true;
    bool matters =
        !self->next_input_is_idle && liveness_uses_result(&machine_call, self->stack_top);
    self->next_input_is_idle = false;
    return run->strategy->settle ? run->strategy->settle(CHOICE_INPUT_MATTERS, matters) : matters;
}

void scheduler_acquire(struct object *lock) {
    lock->owner = self;
    observe_acquire(lock);
}

void scheduler_release(struct object *lock) {
    lock->owner = NULL;
    observe_release(lock);
}
