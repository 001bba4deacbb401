#define _GNU_SOURCE
#include "scenario.h"

#include "../../../runtime/park.h"
#include "../../../runtime/thread.h"

#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

typedef struct {
    void (*run)(int argument);
    int argument;
    pthread_t handle;
    const monc_thread *state;
    bool has_ended;
} thread;

static thread threads[2100];
static int thread_count;

static struct {
    const char *name;
    void (*run)(void);
} scenarios[100];
static int scenario_count;

static char recorded[100];

void add_scenario(const char *name, void (*run)(void)) {
    scenarios[scenario_count].name = name;
    scenarios[scenario_count++].run = run;
}

static void *run_thread(void *argument) {
    thread *self = argument;
    __atomic_store_n(&self->state, &monc_self, __ATOMIC_RELAXED);
    self->run(self->argument);
    __atomic_store_n(&self->has_ended, true, __ATOMIC_RELAXED);
    return NULL;
}

pthread_t start(void (*run)(int argument), int argument) {
    thread *self = &threads[thread_count++];
    *self = (thread){.run = run, .argument = argument};
    int error = pthread_create(&self->handle, NULL, run_thread, self);
    assert(!error);
    return self->handle;
}

/* A peek that orders nothing, so that it hides no race. */
__attribute__((no_sanitize("thread"))) static bool is_blocked(const thread *other) {
    const monc_thread *state = __atomic_load_n(&other->state, __ATOMIC_RELAXED);
    return state && __atomic_load_n(&state->sleeper, __ATOMIC_RELAXED);
}

pthread_t start_until_blocked(void (*run)(int argument), int argument) {
    pthread_t handle = start(run, argument);
    const thread *other = &threads[thread_count - 1];
    while (!is_blocked(other) && !__atomic_load_n(&other->has_ended, __ATOMIC_RELAXED))
        pass_time_until(now_ms() + 0.02);
    return handle;
}

/* An entrant's sleeper stays where it is until it is inside. */
static bool is_dozing(const thread *other) {
    const monc_thread *state = __atomic_load_n(&other->state, __ATOMIC_RELAXED);
    const monc_sleeper *sleeper = __atomic_load_n(&state->sleeper, __ATOMIC_RELAXED);
    return sleeper && __atomic_load_n(&sleeper->events, __ATOMIC_RELAXED) & DOZING;
}

pthread_t start_until_dozing(void (*run)(int argument), int argument) {
    pthread_t handle = start_until_blocked(run, argument);
    while (!is_dozing(&threads[thread_count - 1])) pass_time_until(now_ms() + 0.2);
    return handle;
}

void join_all_but(int oldest) {
    while (thread_count > oldest) pthread_join(threads[--thread_count].handle, NULL);
}

void join_all(void) {
    join_all_but(0);
}

void forget_threads(void) {
    thread_count = 0;
}

void record(int event) {
    recorded[strlen(recorded)] = (char)event;
}

void expect_record(const char *events) {
    if (strcmp(recorded, events) != 0) {
        fprintf(stderr, "recorded %s, expected %s\n", recorded, events);
        abort();
    }
    memset(recorded, 0, sizeof recorded);
}

double now_ms(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec * 1e3 + (double)now.tv_nsec / 1e6;
}

void pass_time_until(double ms) {
    for (double left; (left = ms - now_ms()) > 0;)
        nanosleep(&(struct timespec){.tv_nsec = left < 100 ? (long)(left * 1e6) : 100000000}, NULL);
}

unsigned random_below(unsigned limit) {
    static unsigned seeds;
    static _Thread_local unsigned state;
    if (!state) state = __atomic_add_fetch(&seeds, 1, __ATOMIC_RELAXED) * 2654435761U;
    state = state * 1664525 + 1013904223;
    return (state >> 8) % limit;
}

static bool is_chosen(const char *name, char **arguments) {
    for (char **each = arguments; *each; each++)
        if (strcmp(*each, name) == 0) return true;
    return !*arguments;
}

int main(int argc, char **argv) {
    int run = 0;
    for (int i = 0; i < scenario_count; i++) {
        if (!is_chosen(scenarios[i].name, argv + 1)) continue;
        fprintf(stderr, "scenario %s\n", scenarios[i].name);
        scenarios[i].run();
        join_all();
        run++;
    }
    return run > 0 && run >= argc - 1 ? 0 : 2;
}
