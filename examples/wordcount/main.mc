/* Counts the lines, words and bytes of every file under some directories, in parallel.
 *
 * One thread walks the trees and a pool of workers reads the files. A supervisor shows progress
 * and stops everybody at the time limit or on an interrupt. Every thread ends by returning.
 *
 *     monc run main.mc report.mc count.c walk.c -- -j 4 -t 60 /usr/include */
#define _POSIX_C_SOURCE 200809L
#include "count.h"
#include "queue.mh"
#include "report.mh"
#include "walk.h"

#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

enum { MOST_WORKERS = 256, TICK_MS = 100 };
enum { COMPLETE, SOME_UNREADABLE, WRONG_CALL, STOPPED };

struct options {
    int workers;
    double seconds; /* 0 for no limit */
    char **paths;
};

static PathQueue queue;

/* An atomic, because a signal handler may not enter a monitor. */
static atomic_bool is_stopping;

static void on_interrupt(int number) {
    (void)number;
    is_stopping = true;
}

static bool submit(const char *path, int error) {
    char *copy = error ? NULL : strdup(path);
    if (copy)
        queue.put(copy);
    else
        Report.add_failure(path, error ? error : ENOMEM);
    return !is_stopping;
}

static void find_files(char **paths) {
    while (*paths && walk(*paths, submit)) paths++;
    queue.close();
}

/* After a stop the workers still empty the queue, so the walker is never left waiting for room. */
static void work(void) {
    for (char *path; (path = queue.take()); free(path)) {
        struct counts counts;
        int error = count_file(path, &is_stopping, &counts);
        if (error == 0)
            Report.add(counts);
        else if (error != ECANCELED)
            Report.add_failure(path, error);
    }
}

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + (double)time.tv_nsec / 1e9;
}

static void supervise(double seconds) {
    double start = now();
    while (!Report.is_finished_within(TICK_MS)) {
        if (seconds > 0 && now() - start >= seconds) is_stopping = true;
        if (isatty(STDERR_FILENO)) fprintf(stderr, "%lld files\r", Report.totals().files);
    }
}

static _Noreturn void usage(void) {
    fprintf(stderr, "usage: wordcount [-j WORKERS, 1 to %d] [-t SECONDS] PATH...\n", MOST_WORKERS);
    exit(WRONG_CALL);
}

static double parse_positive(const char *text) {
    char *end;
    double value = strtod(text, &end);
    if (*end || !(value > 0)) usage();
    return value;
}

static int parse_workers(const char *text) {
    double value = parse_positive(text);
    if (value > MOST_WORKERS || value != (int)value) usage();
    return (int)value;
}

static struct options parse_options(int argc, char **argv) {
    struct options options = {.workers = 4};
    for (int letter; (letter = getopt(argc, argv, "j:t:")) != -1;) {
        switch (letter) {
        case 'j': options.workers = parse_workers(optarg); break;
        case 't': options.seconds = parse_positive(optarg); break;
        default: usage();
        }
    }
    if (optind == argc) usage();
    options.paths = argv + optind;
    return options;
}

int main(int argc, char **argv) {
    struct options options = parse_options(argc, argv);
    struct sigaction action = {.sa_handler = on_interrupt, .sa_flags = SA_RESTART};
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);

    parbegin {
        find_files(options.paths);
        {
            parfor (int k = 0; k < options.workers; k++) work();
            Report.finish();
        }
        supervise(options.seconds);
    }

    struct counts totals = Report.totals();
    printf("%lld files, %lld lines, %lld words, %lld bytes%s\n", totals.files, totals.lines,
           totals.words, totals.bytes, is_stopping ? " (stopped early)" : "");
    if (is_stopping) return STOPPED;
    return Report.failures() > 0 ? SOME_UNREADABLE : COMPLETE;
}
