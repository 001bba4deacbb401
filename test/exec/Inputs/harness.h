/* What the execution tests share: a record of events, and ways to force an order. */
#ifndef HARNESS_H
#define HARNESS_H

#include <assert.h>
#include <errno.h>
#include <pthread.h>
#include <sched.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

/* A time limit that no test reaches. */
#define LONG_MS 1e6

static const char *noted[64];
static int noted_count;

/* Has no lock, so that ThreadSanitizer reports any two notes that the constructs do not order. */
static inline void note(const char *event) {
    noted[noted_count++] = event;
}

static inline void expect_notes_at(int line, const char *expected) {
    char actual[1024] = "";
    for (int i = 0; i < noted_count; i++) {
        size_t used = strlen(actual);
        snprintf(actual + used, sizeof actual - used, "%s%s", i ? " " : "", noted[i]);
    }
    noted_count = 0;
    if (strcmp(actual, expected) == 0) return;
    fprintf(stderr, "line %d: expected \"%s\", got \"%s\"\n", line, expected, actual);
    exit(1);
}

/* Checks the notes since the last check, joined by spaces. */
#define EXPECT_NOTES(expected) expect_notes_at(__LINE__, expected)

static inline double now_ms(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec * 1e3 + (double)now.tv_nsec / 1e6;
}

static inline void until_time(double ms) {
    while (now_ms() < ms) usleep(500);
}

static inline void until_set(atomic_int *flag) {
    while (!*flag) sched_yield();
}

/* A program cannot see who is queued to enter, so the kernel is asked: a thread announces itself
 * just before the call that must block, and another waits until it sleeps. */
static inline void announce(atomic_int *thread) {
    *thread = (int)syscall(SYS_gettid);
}

static inline bool is_asleep(int thread) {
    char path[64], status[256] = "";
    snprintf(path, sizeof path, "/proc/self/task/%d/stat", thread);
    FILE *file = fopen(path, "r");
    assert(file && "the thread ended instead of blocking");
    bool is_sleeping = fgets(status, sizeof status, file) && strstr(status, ") S ");
    fclose(file);
    return is_sleeping;
}

static inline void until_asleep(atomic_int *thread) {
    until_set(thread);
    while (!is_asleep(*thread)) sched_yield();
}

/* Returns the wait status of a child process that runs `test`. */
static inline int status_of(void (*test)(void)) {
    fflush(NULL);
    pid_t child = fork();
    assert(child >= 0);
    if (child == 0) {
        test();
        _exit(0);
    }
    int status = 0;
    waitpid(child, &status, 0);
    return status;
}

static inline void expect_abort_of(const char *name, void (*test)(void)) {
    fprintf(stderr, "case %s\n", name);
    int status = status_of(test);
    if (WIFSIGNALED(status) && WTERMSIG(status) == SIGABRT) return;
    fprintf(stderr, "%s did not abort\n", name);
    exit(1);
}

/* Prints "case TEST", and checks that the function aborts. */
#define EXPECT_ABORT(test) expect_abort_of(#test, test)

#endif
