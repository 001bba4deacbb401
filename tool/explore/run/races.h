/* What becomes of a data race: a failure, or two more scheduling points. */
#ifndef MONC_EXPLORE_RUN_RACES_H
#define MONC_EXPLORE_RUN_RACES_H

#include "run/shadow.h"

enum { MAX_RACY_PLACES = 256 };

struct races {
    bool are_explored;
    /* Some atomic access is not seq_cst. Only then are store histories and happens-before kept. */
    bool has_weak_orders;
    /* The accesses that are points, as offsets in the program's code. */
    int place_count;
    uint32_t places[MAX_RACY_PLACES];
};

extern const struct races *const races;

void races_set(const struct races *given);

/* Whether a run has added to them since then. That ends the run, and the search must start again.
 */
bool races_have_grown(void);

/* The running thread is about to make the first such access. */
void races_note_weak_order(void);

bool races_include(uintptr_t code);
race_handler races_handle;

#endif
