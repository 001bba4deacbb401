#include "run/run.h"

#include "model/process.h"
#include "program/image.h"
#include "program/imports.h"
#include "run/cycle.h"
#include "run/faults.h"
#include "run/fresh.h"
#include "run/heap.h"
#include "run/narrate.h"
#include "run/scheduler.h"
#include "run/shadow.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdio.h>

Run run;
static jmp_buf after_run;
static volatile bool is_active;
static volatile uint64_t serial;

void schedule_copy(Schedule *to, const Schedule *from) {
    to->environment = from->environment;
    to->pick_count = from->pick_count;
    to->choice_count = from->choice_count;
    memcpy(to->picks, from->picks, (size_t)from->pick_count);
    memcpy(to->choices, from->choices, (size_t)from->choice_count);
}

static void reset(void) {
    machine_trail = 0;
    image_restore();
    heap_reset();
    shadow_reset();
    fresh_reset();
    cycle_reset();
    objects_reset();
    threads_reset();
    scheduler_reset();
}

Ending run_program(const Strategy *strategy, uint32_t environment) {
    memset(&run, 0, offsetof(Run, message) + 1);
    run.strategy = strategy;
    run.schedule.environment = environment;
    run.schedule.pick_count = run.schedule.choice_count = 0;
    reset();
    if (_setjmp(after_run) == 0) {
        serial++;
        is_active = true;
        scheduler_wake(process_create());
        scheduler_run();
    }
    self = NULL;
    /* Working out a deadline takes branches that depend on the clock, and do no harm. */
    if (!imports.sets_deadlines) run.path = hash_mix(run.path, machine_trail);
    return run.ending;
}

uint64_t run_serial(void) {
    return serial;
}

bool run_is_active(void) {
    return is_active;
}

void run_end(Ending ending) {
    is_active = false;
    run.ending = ending;
    if (is_failure(ending)) {
        narrate_failure();
        faults_note_failure();
    }
    _longjmp(after_run, 1);
}

void run_fail(Ending ending, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(run.message, sizeof run.message, format, arguments);
    va_end(arguments);
    run_end(ending);
}

void run_give_up(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(run.message, sizeof run.message, format, arguments);
    va_end(arguments);
    run_end(ENDING_GAVE_UP);
}
