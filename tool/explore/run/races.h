/* What becomes of a data race: a failure, or two more scheduling points.
 *
 * A search begins by assuming that the program needs none of the costly checks, and starts again
 * each time that a run shows otherwise. What it has learnt is kept here too. */
#ifndef MONC_EXPLORE_RUN_RACES_H
#define MONC_EXPLORE_RUN_RACES_H

#include "run/shadow.h"

enum { MAX_RACY_PLACES = 256, MAX_SHARERS = 8 };

struct races {
    bool are_explored;
    /* Some atomic access is not seq_cst. Only then are store histories and happens-before kept. */
    bool has_weak_orders;
    /* No thread has come back to a place without changing anything, so spin.c compares no states.
     */
    bool assumes_no_polling;
    /* No thread has used another's locals, but for those of these functions. The rest cannot race.
     */
    bool assumes_private_frames;
    int sharer_count;
    uintptr_t sharers[MAX_SHARERS];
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

/* A thread has done what `assumes_no_polling` rules out. */
_Noreturn void races_note_polling(void);

/* A function is named by the `code` of its frames. */
bool races_spare_frames_of(uintptr_t function);
_Noreturn void races_note_shared_frame(uintptr_t function);

/* The search is over, so no later run may end for the sake of starting it again. */
void races_drop_assumptions(void);

bool races_include(uintptr_t code);
race_handler races_handle;

#endif
