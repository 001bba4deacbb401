/* The start and the end of the program. */
#include "model/process.h"

#include "program/image.h"
#include "program/imports.h"
#include "run/frames.h"
#include "run/heap.h"
#include "run/narrate.h"
#include "run/scheduler.h"

#include <locale.h>
#include <unistd.h>

typedef void exit_handler(void);

static struct process state;

struct process *process_state(void) {
    return &state;
}

void *process_static(enum library_static which, size_t size) {
    if (!state.statics[which]) state.statics[which] = heap_allocate(size, 1);
    return state.statics[which];
}

static _Noreturn void end_process(int status) {
    if (status & 0xff) run_fail(ENDING_EXIT_STATUS, "exits with status %d", status & 0xff);
    NARRATE(EXITS, .value = 0);
    /* Ending only cuts the other threads short, so putting it off for ever hides no failure. */
    run_note_exit();
    spin_note_effect();
    scheduler_retire();
}

_Noreturn void model_exit(int status) {
    while (state.exit_handler_count > 0)
        CALL_PROGRAM(state.exit_handlers[--state.exit_handler_count]());
    exit_handler **destructors = (exit_handler **)image->destructors.start;
    size_t count = state.is_exiting ? 0 : image->destructors.size / sizeof *destructors;
    state.is_exiting = true;
    while (count > 0) CALL_PROGRAM(destructors[--count]());
    end_process(status);
}

_Noreturn void model__exit(int status) {
    end_process(status);
}

_Noreturn void model__Exit(int status) {
    end_process(status);
}

int model_atexit(exit_handler *handler) {
    if (state.exit_handler_count == MAX_EXIT_HANDLERS)
        run_give_up("the program has more than %d exit handlers", MAX_EXIT_HANDLERS);
    scheduler_point(&(struct operation){.object = object_at(&state.exit_handlers),
                                        .arguments = {(uintptr_t)handler}});
    state.exit_handlers[state.exit_handler_count++] = handler;
    spin_note_effect();
    return 0;
}

/* What libc's own atexit, which is linked into the program, calls. */
int model___cxa_atexit(exit_handler *handler, const void *argument, const void *module) {
    (void)module;
    if (argument) run_refuse_call();
    return model_atexit(handler);
}

void model___cxa_finalize(void) {
}

_Noreturn void model_abort(void) {
    run_fail(ENDING_CRASH, "calls abort");
}

_Noreturn void model___assert_fail(const char *text) {
    run_fail(ENDING_ASSERTION, "assertion failed: %s", text);
}

void monc_misuse(monc_site site, const char *what) {
    narrate_failure_at_site(site);
    run_fail(ENDING_MISUSE, "%s: %s", site, what);
}

void monc_invariant_failed(monc_site site, const char *text) {
    narrate_failure_at_site(site);
    run_fail(ENDING_INVARIANT, "%s: invariant is false: %s", site, text);
}

/* The program may change its arguments, so each run gets a copy. */
static char **copy_arguments(int *count) {
    for (*count = 0; image->arguments[*count];) ++*count;
    char **copy = heap_allocate((size_t)(*count + 1) * sizeof *copy, 1);
    for (int i = 0; i < *count; i++) {
        size_t size = strlen(image->arguments[i]) + 1;
        copy[i] = memcpy(heap_allocate(size, 1), image->arguments[i], size);
    }
    return copy;
}

/* Other threads may still use main's variables. The rest of the run's calls are made below a gap,
 * in which those survive. */
static __attribute__((noinline)) _Noreturn void exit_below(size_t gap_size, int status) {
    char *gap = __builtin_alloca(gap_size);
    __asm__ volatile("" : : "r"(gap) : "memory");
    model_exit(status);
}

static void call_main(struct thread *thread) {
    int count;
    char **arguments = copy_arguments(&count);
    exit_handler **constructors = (exit_handler **)image->constructors.start;
    for (size_t i = 0; i < image->constructors.size / sizeof *constructors; i++) constructors[i]();
    frames_keep_next();
    int status = image->main(count, arguments, environ);
    /* Its last call was the one that instrumentation makes just before a function returns. */
    exit_below((size_t)(thread->stack_top - (const char *)machine_call.stack_pointer), status);
}

static struct thread *begin(void) {
    memset(&state, 0, offsetof(struct process, key_destructors));
    optind = 1;
    return thread_create(call_main);
}

/* The next run, and the report, must not see the program's locale. */
static void end(void) {
    if (state.has_set_locale) setlocale(LC_ALL, "C");
}

static void hash_process(struct hash *hash) {
    hash_bytes(hash, state.statics, sizeof state.statics);
    HASH_WORDS(hash, state.last_reading, state.random.seed, state.random.drawn, state.random48.seed,
               state.random48.drawn,
               state.has_woken_spuriously | state.is_exiting << 1 | state.random48.is_seeded << 2);
    hash_bytes(hash, state.key_destructors,
               (size_t)state.key_count * sizeof *state.key_destructors);
    hash_bytes(hash, state.exit_handlers,
               (size_t)state.exit_handler_count * sizeof *state.exit_handlers);
}

const struct world process_world = {begin, end, hash_process};
