#include "driver/process.h"

#include "driver/interrupt.h"
#include "driver/report.h"

#include <errno.h>
#include <fcntl.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

extern char **environ;

static void exit_if_interrupted(void) {
    if (interrupt_pending()) exit(STATUS_SIGNAL + interrupt_pending());
}

/* Signals are blocked meanwhile, so that one either stops the start or reaches the child. */
static pid_t start(struct words command, const char *messages) {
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
        posix_spawn_file_actions_t actions;
        posix_spawn_file_actions_init(&actions);
        if (messages)
            posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, messages,
                                             O_WRONLY | O_CREAT | O_APPEND, 0600);
        error = posix_spawnp(&child, command.items[0], &actions, &attributes,
                             (char *const *)argv.items, environ);
        posix_spawn_file_actions_destroy(&actions);
        posix_spawnattr_destroy(&attributes);
    }
    interrupt_forward_to(error ? 0 : child);
    sigprocmask(SIG_SETMASK, &mask, NULL);
    if (error) die("cannot run '%s': %s", command.items[0], strerror(error));
    if (!child) exit_if_interrupted();
    return child;
}

/* Returns the status as waitpid gives it. */
static int run_to_end(struct words command, const char *messages) {
    interrupt_defer();
    fflush(stdout);
    pid_t child = start(command, messages);
    int status;
    while (waitpid(child, &status, 0) < 0)
        if (errno != EINTR) die_of_errno("wait for", command.items[0]);
    interrupt_forward_to(0);
    return status;
}

static int as_in_shell(int status) {
    return WIFSIGNALED(status) ? STATUS_SIGNAL + WTERMSIG(status) : WEXITSTATUS(status);
}

int process_run_capturing(struct words command, const char *messages) {
    setenv(NESTING_VARIABLE, "1", 1);
    int status = as_in_shell(run_to_end(command, messages));
    unsetenv(NESTING_VARIABLE);
    exit_if_interrupted();
    return status;
}

int process_run(struct words command) {
    return process_run_capturing(command, NULL);
}

static int run_program(struct words command, bool shares_its_fate) {
    int status = run_to_end(command, NULL);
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
