/* What the build has found out about the program, and has left in sections of its own. */
#ifndef MONC_EXPLORE_PROGRAM_FACTS_H
#define MONC_EXPLORE_PROGRAM_FACTS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct facts {
    bool is_optimised;
    bool uses_arguments;
};

extern const struct facts *const facts;

void facts_read(void);

/* Whether some local of this name has a cleanup function, which a compiler may call from outside
 * the block. */
bool facts_has_cleanup(const char *name);

/* A run has come to inline assembly that may touch memory. */
void facts_note_assembly(uintptr_t code);

/* A sentence on some code whose accesses are not seen; null if there is none. */
const char *facts_unseen_code(void);

/* Whether these bytes of the program's image touch the gap that follows each static variable. */
bool facts_touch_gap(uintptr_t address, size_t size);

#endif
