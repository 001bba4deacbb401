#include "driver/process.h"

#include "driver/interrupt.h"
#include "driver/report.h"

#include <errno.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>

extern char **environ;

static void exit_if_interrupted(void) {
    if (interrupt_pending()) exit(STATUS_SIGNAL + interrupt_pending());
}

/* Signals are blocked meanwhile, so that one either stops the start or reaches the child. */
static pid_t start(struct words command) {
    struct words argv = {0};
    words_add_all(&argv, command);
    words_add(&argv, NULL);
    pid_t child = 0;
    int error = 0;
    sigset_t mask = interrupt_block();
    if (!interrupt_pending()) {
        posix_spawnattr_t attributes;
        posix_spawnattr_init(&attributes);
        posix_spawnattr_setsigmask(&attributes, &mask);
        posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGMASK);
        error = posix_spawnp(&child, command.items[0], NULL, &attributes, (char *const *)argv.items,
                             environ);
        posix_spawnattr_destroy(&attributes);
    }
    interrupt_forward_to(error ? 0 : child);
    sigprocmask(SIG_SETMASK, &mask, NULL);
    if (error) die("cannot run '%s': %s", command.items[0], strerror(error));
    if (!child) exit_if_interrupted();
    return child;
}

/* Returns the status as waitpid gives it. */
static int run_to_end(struct words command) {
    interrupt_defer();
    fflush(stdout);
    pid_t child = start(command);
    int status;
    while (waitpid(child, &status, 0) < 0)
        if (errno != EINTR) die_of_errno("wait for", command.items[0]);
    interrupt_forward_to(0);
    return status;
}

static int as_in_shell(int status) {
    return WIFSIGNALED(status) ? STATUS_SIGNAL + WTERMSIG(status) : WEXITSTATUS(status);
}

int process_run(struct words command) {
    int status = as_in_shell(run_to_end(command));
    exit_if_interrupted();
    return status;
}

static int run_program(struct words command, bool shares_its_fate) {
    int status = run_to_end(command);
    int signal = WIFSIGNALED(status) ? WTERMSIG(status) : 0;
    if (!shares_its_fate || signal != interrupt_pending()) interrupt_dismiss();
    exit_if_interrupted();
    if (signal && signal != SIGPIPE)
        report("the program was ended by %s", process_signal_text(as_in_shell(status)));
    return as_in_shell(status);
}

int process_run_program(struct words command) {
    return run_program(command, true);
}

int process_run_program_to_end(struct words command) {
    return run_program(command, false);
}

const char *process_signal_text(int status) {
    return formatted("signal %d (%s)", status - STATUS_SIGNAL, strsignal(status - STATUS_SIGNAL));
}
