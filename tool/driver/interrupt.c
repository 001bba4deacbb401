#include "driver/interrupt.h"

#include <errno.h>
#include <stdbool.h>
#include <stdlib.h>

static const int ending_signals[] = {SIGHUP, SIGINT, SIGQUIT, SIGPIPE, SIGTERM};
enum { ENDING_SIGNAL_COUNT = sizeof ending_signals / sizeof *ending_signals };

static volatile sig_atomic_t noted_signal;
static volatile sig_atomic_t running_child;

static void note_signal(int number, siginfo_t *info, void *context) {
    (void)context;
    int saved_errno = errno;
    noted_signal = number;
    /* A key pressed at the terminal has reached the child already. */
    bool from_keyboard = (number == SIGINT || number == SIGQUIT) && info->si_pid == 0;
    if (running_child && !from_keyboard) kill(running_child, number);
    errno = saved_errno;
}

static void raise_noted_signal(void) {
    if (!noted_signal) return;
    signal(noted_signal, SIG_DFL);
    raise(noted_signal);
}

static void catch_unless_ignored(int number, const struct sigaction *action) {
    struct sigaction old;
    if (sigaction(number, NULL, &old) == 0 && old.sa_handler != SIG_IGN)
        sigaction(number, action, NULL);
}

static void do_nothing(int number) {
    (void)number;
}

void interrupt_defer(void) {
    static bool deferring;
    if (deferring) return;
    deferring = true;
    atexit(raise_noted_signal);
    /* Without SA_RESTART, so that a blocked read or write gives up. */
    struct sigaction action = {.sa_sigaction = note_signal, .sa_flags = SA_SIGINFO};
    for (int i = 0; i < ENDING_SIGNAL_COUNT; i++) catch_unless_ignored(ending_signals[i], &action);
    /* A write past the limit on file size then fails like one to a full disk. */
    catch_unless_ignored(SIGXFSZ, &(struct sigaction){.sa_handler = do_nothing});
    /* An ignored SIGCHLD, if inherited, would discard every child's status. */
    signal(SIGCHLD, SIG_DFL);
}

int interrupt_pending(void) {
    return noted_signal;
}

void interrupt_dismiss(void) {
    noted_signal = 0;
}

sigset_t interrupt_block(void) {
    sigset_t blocked, before;
    sigemptyset(&blocked);
    for (int i = 0; i < ENDING_SIGNAL_COUNT; i++) sigaddset(&blocked, ending_signals[i]);
    sigprocmask(SIG_BLOCK, &blocked, &before);
    return before;
}

void interrupt_forward_to(pid_t child) {
    running_child = child;
}
