/* The variable length arrays that are in scope. The debugging information gives them no size. */
#ifndef MONC_EXPLORE_RUN_ARRAYS_H
#define MONC_EXPLORE_RUN_ARRAYS_H

#include "run/thread.h"

struct array {
    uintptr_t start;
    size_t size;
    const char *name;
};

/* The running thread has declared it. */
void arrays_add(struct array array);

/* The thread's stack below this address has been given up. */
void arrays_drop_below(const struct thread *thread, uintptr_t address);

/* The array that holds an address in the owner's stack, or null. */
const struct array *arrays_find(const struct thread *owner, uintptr_t address);

#endif
