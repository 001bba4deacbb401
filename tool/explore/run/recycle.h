/* Lets an endless program that allocates and frees come back to an earlier state.
 *
 * A freed block is used again only when no pointer to it is left, so a stale pointer still shows.
 * Which block that is depends on all the threads, so only the search through states does this. */
#ifndef MONC_EXPLORE_RECYCLE_H
#define MONC_EXPLORE_RECYCLE_H

#include <stddef.h>

/* As heap_allocate and heap_free. */
void *recycle_allocate(size_t size, size_t alignment);
void recycle_free(void *block);

#endif
