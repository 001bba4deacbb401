#include "run/run.h"

#include "program/image.h"
#include "program/imports.h"
#include "run/faults.h"
#include "run/heap.h"
#include "run/narrate.h"
#include "run/observers.h"
#include "run/scheduler.h"

#include <limits.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdio.h>

static struct run current;
const struct run *const run = &current;
static jmp_buf after_run;
static volatile bool is_active;
static volatile uint64_t serial;
static int step_limit = INT_MAX, endless_step_limit = INT_MAX;

void schedule_copy(struct schedule *to, const struct schedule *from) {
    to->environment = from->environment;
    to->is_v1 = from->is_v1;
    to->follows_loops = from->follows_loops;
    to->inputs = from->inputs;
    to->reuses_memory = from->reuses_memory;
    to->cycle_start = from->cycle_start;
    to->pick_count = from->pick_count;
    to->choice_count = from->choice_count;
    memcpy(to->picks, from->picks, (size_t)from->pick_count);
    memcpy(to->choices, from->choices, (size_t)from->choice_count);
}

static void reset(void) {
    machine_reset_trail();
    image_restore();
    heap_reset();
    observe_reset();
    objects_reset();
    threads_reset();
    scheduler_reset();
}

void run_set_world(const struct world *world) {
    current.world = world;
}

enum ending run_program(const struct strategy *strategy, const struct schedule *repeated) {
    const struct world *world = current.world;
    memset(&current, 0, offsetof(struct run, message) + 1);
    current.world = world;
    current.strategy = strategy;
    current.schedule.environment = repeated ? repeated->environment : 0;
    current.schedule.is_v1 = repeated && repeated->is_v1;
    current.schedule.follows_loops = repeated ? repeated->follows_loops : strategy->follows_loops;
    current.schedule.inputs = repeated ? repeated->inputs : strategy->inputs;
    current.schedule.reuses_memory = repeated ? repeated->reuses_memory : strategy->follows_loops;
    current.schedule.cycle_start = NO_CYCLE_START;
    current.schedule.pick_count = current.schedule.choice_count = 0;
    reset();
    if (_setjmp(after_run) == 0) {
        serial++;
        is_active = true;
        scheduler_wake(world->begin());
        scheduler_run();
    }
    scheduler_stop();
    current.world->end();
    run_limit_next(INT_MAX, INT_MAX);
    /* Working out a deadline takes branches that depend on the clock, and do no harm. */
    if (!imports->sets_deadlines) current.path = hash_mix(current.path, machine_trail());
    return current.ending;
}

void run_limit_next(int steps, int endless) {
    step_limit = steps;
    endless_step_limit = endless;
}

uint64_t run_serial(void) {
    return serial;
}

bool run_is_active(void) {
    return is_active;
}

void run_note_pick(int thread) {
    if (current.step_count >= (current.is_endless ? endless_step_limit : step_limit))
        run_end(ENDING_TOO_LONG);
    if (current.step_count == MAX_STEPS) run_give_up("a run took more than %d steps", MAX_STEPS);
    current.schedule.picks[current.schedule.pick_count++] = (unsigned char)thread;
    current.step_count++;
}

void run_note_choice(int answer) {
    if (current.schedule.choice_count == MAX_CHOICES)
        run_give_up("a run made more than %d choices", MAX_CHOICES);
    current.schedule.choices[current.schedule.choice_count++] = (unsigned char)answer;
}

void run_note_operation(uintptr_t code, const void *object) {
    current.path = hash_mix(current.path + code, (uintptr_t)object);
}

void run_note_round(void) {
    current.is_endless = true;
}

void run_note_cycle(int first_step) {
    current.schedule.cycle_start = first_step;
}

void run_note_drop(void) {
    current.has_exited = current.is_dropped = true;
}

void run_note_exit(void) {
    current.has_exited = true;
}

void run_note_environment_read(void) {
    current.read_environment = true;
}

bool run_holds_input(enum inputs manner) {
    bool holds = current.is_endless && current.schedule.inputs == manner;
    current.has_held_input |= holds;
    return holds;
}

void run_end(enum ending ending) {
    is_active = false;
    current.ending = ending;
    if (is_failure(ending)) {
        narrate_failure();
        faults_note_failure();
    }
    _longjmp(after_run, 1);
}

void run_fail(enum ending ending, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(current.message, sizeof current.message, format, arguments);
    va_end(arguments);
    run_end(ending);
}

void run_give_up(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(current.message, sizeof current.message, format, arguments);
    va_end(arguments);
    run_end(ENDING_GAVE_UP);
}

void run_refuse_call(void) {
    run_give_up("the program calls %s, which the explorer does not model", imports_current_call());
}
