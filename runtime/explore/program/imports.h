/* The functions that the program calls outside itself. Each goes through a gate (machine.h) to:
 *
 *   - the explorer's function of the same name (monc_*, __tsan_*), or its model_NAME;
 *   - the real function, if library.c knows it to be harmless;
 *   - the end of the run, if it could block or would take the process away from the explorer;
 *   - else the real function, after which nothing can be verified. */
#ifndef EXPLORE_IMPORTS_H
#define EXPLORE_IMPORTS_H

#include <stdbool.h>

typedef struct Imports {
    bool tries_locks;    /* the program can see that a lock is held without blocking on it */
    bool reads_clock;    /* it can see the time */
    bool sets_deadlines; /* it gives times of day to timed waits */
    bool uses_atomics;
    bool uses_conditions; /* those of pthreads or C11 */
    /* Set by each call that prints. */
    volatile unsigned char printed;
} Imports;

extern Imports imports;

void imports_bind(void *handle);

/* Ends the run as incomplete, naming the function that the running thread has called. */
_Noreturn void imports_refuse_call(void);

/* A function without a model that some run, in any process of this search, has called; or null. */
const char *imports_unmodelled_call(void);

#endif
