/* Remembers the latest accesses to each byte of the program's memory, to find data races. */
#ifndef MONC_EXPLORE_RUN_SHADOW_H
#define MONC_EXPLORE_RUN_SHADOW_H

#include "run/clock.h"

#include <stddef.h>

enum access_kind { ACCESS_READ, ACCESS_WRITE, ACCESS_FREE };

struct access {
    uintptr_t code;
    struct epoch epoch;
    enum access_kind kind;
    bool is_point; /* it was scheduled: an atomic, a lock operation, or an explored race */
};

/* Called for each earlier access that conflicts with the new one and is not ordered before it. */
typedef void race_handler(const struct access *earlier, const struct access *later,
                          uintptr_t address);

void shadow_reset(void);

/* Records the running thread's access. Returns whether other threads have used these bytes, or
 * their neighbours. */
bool shadow_access(uintptr_t address, size_t size, enum access_kind kind, bool is_point,
                   race_handler *on_race);

/* The memory is about to be used for something else. It starts at a whole word. */
void shadow_forget(uintptr_t address, size_t size);

/* Calls `visit` for each remembered access, with the bytes of the word that it used as bits. */
typedef void shadow_visitor(const struct access *access, uintptr_t word, unsigned bytes,
                            void *context);
void shadow_visit(shadow_visitor *visit, void *context);

#endif
