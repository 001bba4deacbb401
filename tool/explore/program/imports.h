/* The functions that the program calls outside itself. Each goes through a gate (machine.h) to:
 *
 *   - the explorer's function of the same name (monc_*, __tsan_*), or its model_NAME;
 *   - the real function, if library.c knows it to be harmless;
 *   - the end of the run, if it could block or would take the process away from the explorer;
 *   - else the real function, after which nothing can be verified. */
#ifndef MONC_EXPLORE_PROGRAM_IMPORTS_H
#define MONC_EXPLORE_PROGRAM_IMPORTS_H

#include <stdbool.h>

struct imports {
    bool tries_locks;    /* the program can see that a lock is held without blocking on it */
    bool reads_clock;    /* it can see the time */
    bool sets_deadlines; /* it gives times of day to timed waits */
    bool uses_fences;
    bool unwinds;         /* a thread may exit from within its functions */
    bool swaps_weakly;    /* it may have a weak compare-and-swap */
    bool uses_conditions; /* those of pthreads or C11 */
};

extern const struct imports *const imports;

/* The program will call `refuse_call` in place of a function that must not run. */
void imports_bind(void (*refuse_call)(void));

/* The function that the running thread has called. */
const char *imports_current_call(void);

/* A function without a model that some run, in any process of this search, has called; or null. */
const char *imports_unmodelled_call(void);

/* Each thing that the search has assumed about the program's inputs, from 0; then null. */
const char *imports_assumption(int index);

#endif
