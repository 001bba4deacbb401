/* Whether an access stays inside an object that is alive. Each of these fails the run if not. */
#ifndef MONC_EXPLORE_RUN_BOUNDS_H
#define MONC_EXPLORE_RUN_BOUNDS_H

#include <stddef.h>
#include <stdint.h>

/* For every access of the running thread. */
void bounds_check_access(uintptr_t address, size_t size);

/* For the `size` bytes at `address`, which were reached from a pointer to `origin`. They must be in
 * the same variable or block, if the explorer knows which that is. */
void bounds_check_reach(uintptr_t origin, uintptr_t address, size_t size);

#endif
