/* Remembers the latest accesses to each byte of the program's memory, to find data races. */
#ifndef EXPLORE_SHADOW_H
#define EXPLORE_SHADOW_H

#include "run/clock.h"

#include <stddef.h>

typedef enum AccessKind { ACCESS_READ, ACCESS_WRITE, ACCESS_FREE } AccessKind;

typedef struct Access {
    uintptr_t code;
    Epoch epoch;
    AccessKind kind;
    bool is_point; /* it was scheduled: an atomic, a lock operation, or an explored race */
} Access;

/* Called for each earlier access that conflicts with the new one and is not ordered before it. */
typedef void RaceHandler(const Access *earlier, const Access *later, uintptr_t address);

void shadow_reset(void);

/* Records the running thread's access. Returns whether other threads have used these bytes, or
 * their neighbours. */
bool shadow_access(const Access *access, uintptr_t address, size_t size, RaceHandler *on_race);

#endif
