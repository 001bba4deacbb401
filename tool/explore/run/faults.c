#include "run/faults.h"

#include "program/image.h"
#include "program/symbols.h"
#include "run/narrate.h"
#include "run/run.h"
#include "support/system.h"

#include <signal.h>
#include <sys/time.h>

enum { HANDLER_STACK_SIZE = 1 << 18, STALL_SECONDS = 2, NULL_PAGE = 4096 };

static bool stops_debugger;

static const char *describe(int number, const siginfo_t *info) {
    uintptr_t address = (uintptr_t)info->si_addr;
    if (number != SIGSEGV) return sigdescr_np(number);
    if (info->si_code != SI_KERNEL && address < NULL_PAGE) return "uses a null pointer";
    return thread_with_stack(address) ? "overflows its stack" : "uses an invalid address";
}

static void on_fault(int number, siginfo_t *info, void *context) {
    if (!run_is_active()) {
        signal(number, SIG_DFL);
        raise(number);
        return;
    }
    uintptr_t code = machine_interrupted_code(context);
    if (image_contains(code)) narrate_failure_at(code);
    run_fail(ENDING_CRASH, "%s (SIG%s)", describe(number, info), sigabbrev_np(number));
}

/* Each run and each step changes one of the two. Only the program's own code is safe to leave. */
static void on_tick(int number, siginfo_t *info, void *context) {
    static uint64_t last_seen;
    (void)number, (void)info;
    uint64_t progress = run_serial() * MAX_STEPS + (uint64_t)run->step_count;
    uintptr_t code = machine_interrupted_code(context);
    if (progress == last_seen && run_is_active() && image_contains(code))
        run_give_up("%s: a thread ran for seconds without synchronising", symbols_place(code));
    last_seen = progress;
}

static void handle(int number, void (*handler)(int, siginfo_t *, void *)) {
    struct sigaction action = {.sa_sigaction = handler,
                               .sa_flags = SA_SIGINFO | SA_ONSTACK | SA_NODEFER | SA_RESTART};
    sigaction(number, &action, NULL);
}

void faults_catch(void) {
    static const int faults[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT, SIGTRAP};
    stack_t stack = {.ss_sp = reserve(HANDLER_STACK_SIZE), .ss_size = HANDLER_STACK_SIZE};
    sigaltstack(&stack, NULL);
    for (size_t i = 0; i < COUNT_OF(faults); i++) handle(faults[i], on_fault);
}

void faults_watch_for_stalls(void) {
    handle(SIGVTALRM, on_tick);
    struct itimerval period = {{STALL_SECONDS, 0}, {STALL_SECONDS, 0}};
    setitimer(ITIMER_VIRTUAL, &period, NULL);
}

void faults_stop_debugger(void) {
    stops_debugger = true;
}

/* A debugger sees even a signal that is ignored. */
void faults_note_failure(void) {
    if (!stops_debugger) return;
    signal(SIGTRAP, SIG_IGN);
    raise(SIGTRAP);
}
