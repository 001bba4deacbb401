/* The ways of going through a program's schedules. */
#ifndef MONC_EXPLORE_SEARCH_SEARCH_H
#define MONC_EXPLORE_SEARCH_SEARCH_H

#include "run/run.h"
#include "search/claims.h"

enum progress {
    PROGRESS_MORE,
    PROGRESS_COVERED, /* its runs stand for every schedule, or for its share of them */
    /* The same, but it has not followed threads round their loops, where one might starve. */
    PROGRESS_COVERED_BUT_LOOPS,
    PROGRESS_DIVERGED, /* the program did not do the same under the same schedule */
    PROGRESS_FULL,     /* its tables are */
    PROGRESS_UNSUITED  /* it cannot cope with this program */
};

struct search {
    struct strategy strategy;
    /* Called after each of its runs, to prepare the next. */
    enum progress (*advance)(void);
    /* Optional: its run has failed. Returns whether it has prepared a shorter one that should. */
    bool (*plan_shortcut)(void);
    /* Optional: its work so far besides taking steps, as a number of steps. */
    uint64_t (*extra_effort)(void);
    /* Of one whose inputs stand still: it starts again, with inputs that repeat. */
    void (*let_inputs_move)(void);
};

/* Dynamic partial-order reduction. Processes that share a table of `claims` share the work. */
const struct search *dpor_search(struct claims *claims);

/* Every schedule, with no reduction. It is there to test the others against. */
const struct search *unreduced_search(void);

/* Every state, once. */
const struct search *states_search(void);

const struct search *pct_search(uint64_t seed);
const struct search *random_search(uint64_t seed);

#endif
