/* The running thread's accesses to the program's memory. Each call precedes the access. */
#ifndef MONC_EXPLORE_RUN_MEMORY_H
#define MONC_EXPLORE_RUN_MEMORY_H

#include "run/shadow.h"
#include "run/thread.h"

/* A load or store in the program's own code, which may become a point. */
void memory_access_scalar(const void *address, size_t size, enum access_kind kind);

/* An access that is never a point: a block copy, or one that a library function makes. */
void memory_read(const void *address, size_t size);
void memory_write(void *address, size_t size);
void memory_free(void *block, size_t size);

/* The access that an operation makes to its own object. */
void memory_access_at_point(const struct operation *operation);

#endif
