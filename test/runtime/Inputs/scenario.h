/* Scenarios, and threads whose order a scenario controls. */
#ifndef SCENARIO_H
#define SCENARIO_H

#include <assert.h>
#include <pthread.h>
#include <stdbool.h>
#include <stddef.h>

#define SCENARIO(name)                                                                             \
    static void name(void);                                                                        \
    __attribute__((constructor)) static void add_##name(void) {                                    \
        add_scenario(#name, name);                                                                 \
    }                                                                                              \
    static void name(void)

void add_scenario(const char *name, void (*run)(void));

pthread_t start(void (*run)(int argument), int argument);

/* Returns once the new thread has gone to sleep in the runtime, or has ended. */
pthread_t start_until_blocked(void (*run)(int argument), int argument);

/* The same for an entrant, once its first nap is over too. */
pthread_t start_until_dozing(void (*run)(int argument), int argument);

void join_all(void);
void join_all_but(int oldest);

/* For the child of a fork. */
void forget_threads(void);

/* A record of events, one letter each. The caller supplies the exclusion. */
void record(int event);
void expect_record(const char *events);

double now_ms(void);
void pass_time_until(double ms);
unsigned random_below(unsigned limit);

#endif
