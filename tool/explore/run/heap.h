/* The program's heap. Each thread allocates from an arena of its own, so that addresses do not
 * depend on the schedule, and no memory is used twice in a run, so that stale pointers show (but
 * see recycle.h). */
#ifndef MONC_EXPLORE_RUN_HEAP_H
#define MONC_EXPLORE_RUN_HEAP_H

#include "program/image.h"
#include "support/hash.h"

#include <stdbool.h>

void heap_reset(void);

/* A zeroed block for the running thread; null if the size is absurd. */
void *heap_allocate(size_t size, size_t alignment);

/* Both fail the run unless the block is live. */
size_t heap_block_size(const void *block);
void heap_free(void *block);

/* The running thread's first freed block of this size that lies after `block`; else 0. */
uintptr_t heap_next_freed(uintptr_t block, size_t size);
void *heap_revive(uintptr_t block);

/* All that a thread has allocated. */
struct span heap_arena(int thread);

bool heap_contains(uintptr_t address);

/* Fails the run unless these bytes of the heap lie in a live block. */
void heap_check_access(uintptr_t address, size_t size);

/* Fails the run if these bytes are outside the live block that `origin` points into. */
void heap_check_reach(uintptr_t origin, uintptr_t address, size_t size);

size_t heap_bytes_used(void);
void heap_hash(struct hash *hash);

#endif
