/* The start and the end of the program. */
#include "model/process.h"

#include "program/image.h"
#include "program/imports.h"
#include "run/heap.h"
#include "run/narrate.h"
#include "run/scheduler.h"

#include <unistd.h>

typedef void Handler(void);

Process process;

static _Noreturn void end_process(int status) {
    if (status & 0xff) run_fail(ENDING_EXIT_STATUS, "exits with status %d", status & 0xff);
    NARRATE(EXITS, .value = 0);
    /* Ending only cuts the other threads short, so putting it off for ever hides no failure. */
    run.has_exited = true;
    spin_note_effect();
    scheduler_retire();
}

_Noreturn void model_exit(int status) {
    while (process.exit_handler_count > 0)
        CALL_PROGRAM(process.exit_handlers[--process.exit_handler_count]());
    Handler **destructors = (Handler **)image.destructors.start;
    size_t count = process.is_exiting ? 0 : image.destructors.size / sizeof *destructors;
    process.is_exiting = true;
    while (count > 0) CALL_PROGRAM(destructors[--count]());
    end_process(status);
}

_Noreturn void model__exit(int status) {
    end_process(status);
}

_Noreturn void model__Exit(int status) {
    end_process(status);
}

int model_atexit(Handler *handler) {
    if (process.exit_handler_count == MAX_EXIT_HANDLERS)
        run_give_up("the program has more than %d exit handlers", MAX_EXIT_HANDLERS);
    scheduler_point(&(Operation){.object = object_at(&process.exit_handlers),
                                 .arguments = {(uintptr_t)handler}});
    process.exit_handlers[process.exit_handler_count++] = handler;
    spin_note_effect();
    return 0;
}

/* What libc's own atexit, which is linked into the program, calls. */
int model___cxa_atexit(Handler *handler, const void *argument, const void *module) {
    (void)module;
    if (argument) imports_refuse_call();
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
    for (*count = 0; image.arguments[*count];) ++*count;
    char **copy = heap_allocate((size_t)(*count + 1) * sizeof *copy, 1);
    for (int i = 0; i < *count; i++) {
        size_t size = strlen(image.arguments[i]) + 1;
        copy[i] = memcpy(heap_allocate(size, 1), image.arguments[i], size);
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

static void call_main(Thread *thread) {
    int count;
    char **arguments = copy_arguments(&count);
    Handler **constructors = (Handler **)image.constructors.start;
    for (size_t i = 0; i < image.constructors.size / sizeof *constructors; i++) constructors[i]();
    int status = image.main(count, arguments, environ);
    /* Its last call was the one that instrumentation makes just before a function returns. */
    exit_below((size_t)(thread->stack_top - (const char *)machine_call.stack_pointer), status);
}

Thread *process_create(void) {
    memset(&process, 0, offsetof(Process, key_destructors));
    optind = 1;
    return thread_create(call_main);
}

void process_hash(Hash *hash) {
    if (imports.reads_clock) hash_word(hash, process.nanoseconds);
    hash_word(hash, (uintptr_t)process.random);
    hash_word(hash, process.has_woken_spuriously | process.is_exiting << 1);
    hash_bytes(hash, process.key_destructors,
               (size_t)process.key_count * sizeof *process.key_destructors);
    hash_bytes(hash, process.exit_handlers,
               (size_t)process.exit_handler_count * sizeof *process.exit_handlers);
}
