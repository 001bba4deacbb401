#include "search/supervisor.h"

#include "report/streams.h"
#include "support/system.h"

#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#define PROGRESS_PERIOD 0.2

static pid_t workers[MAX_JOBS];
static sigset_t awaited;

static pid_t start_worker(const struct options *options, struct board *board, struct claims *claims,
                          int index) {
    pid_t supervisor = getpid(), worker = fork();
    if (worker < 0) die("cannot start a worker: %s", strerror(errno));
    if (worker > 0) return worker;
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    if (getppid() != supervisor) _exit(0);
    if (!options->shows_every_output) streams_discard();
    worker_run(options, board, claims, index);
}

static void show_progress(const struct board *board, double elapsed, double limit) {
    if (!isatty(STDERR_FILENO)) return;
    fprintf(stderr, "\rexploring: %llu schedules, %.0f of %g s\033[K",
            (unsigned long long)board->run_count, elapsed, limit);
}

static bool reap_any_worker(int count) {
    for (int i = 0; i < count; i++) {
        int status;
        if (waitpid(workers[i], &status, WNOHANG) != workers[i]) continue;
        /* It has said what it lacks. The other workers end with this process. */
        if (WIFEXITED(status) && WEXITSTATUS(status) == STATUS_ERROR) _exit(STATUS_ERROR);
        workers[i] = 0;
        return true;
    }
    return false;
}

/* Returns the reason to give if no worker turns out to have concluded. */
static const char *wait_for_workers(const struct options *options, const struct board *board,
                                    double start) {
    for (double left; (left = start + options->time_limit - seconds_now()) > 0;) {
        double pause = left < PROGRESS_PERIOD ? left : PROGRESS_PERIOD;
        int number = sigtimedwait(&awaited, NULL, &(struct timespec){0, (long)(pause * 1e9)});
        if (number == SIGINT) return "the search was interrupted";
        if (reap_any_worker(options->jobs))
            return "a worker died; the program may have overwritten the explorer's memory";
        show_progress(board, seconds_now() - start, options->time_limit);
    }
    return "the time limit was reached";
}

static void end_workers(int count) {
    for (int i = 0; i < count; i++)
        if (workers[i]) kill(workers[i], SIGKILL);
    for (int i = 0; i < count; i++)
        if (workers[i]) waitpid(workers[i], NULL, 0);
    if (isatty(STDERR_FILENO)) fputs("\r\033[K", stderr);
}

static void search_once(const struct options *options, struct board *board, double start) {
    struct claims *claims = claims_new(options->jobs);
    for (int i = 0; i < options->jobs; i++) workers[i] = start_worker(options, board, claims, i);
    const char *reason = wait_for_workers(options, board, start);
    end_workers(options->jobs);
    claims_free(claims);
    if (board->conclusion != CONCLUSION_NONE) return;
    board->conclusion = CONCLUSION_STOPPED;
    snprintf(board->reason, sizeof board->reason, "%s", reason);
}

const struct board *supervise(const struct options *options) {
    struct board *board = reserve_shared(sizeof *board);
    double start = seconds_now();
    signal(SIGCHLD, SIG_DFL);
    sigemptyset(&awaited);
    sigaddset(&awaited, SIGCHLD);
    sigaddset(&awaited, SIGINT);
    sigprocmask(SIG_BLOCK, &awaited, NULL);
    for (;;) {
        search_once(options, board, start);
        if (board->conclusion != CONCLUSION_STOPPED) races_set(&board->races);
        if (board->conclusion != CONCLUSION_RACES_GREW) break;
        unsigned long long run_count = board->run_count - 1; /* the last was cut short */
        memset(board, 0, offsetof(struct board, schedule));
        board->run_count = run_count;
    }
    races_drop_assumptions();
    /* Ignoring it for a moment drops an interrupt that came twice, before the report is out. */
    void (*on_interrupt)(int) = signal(SIGINT, SIG_IGN);
    sigprocmask(SIG_UNBLOCK, &awaited, NULL);
    signal(SIGINT, on_interrupt);
    return board;
}
