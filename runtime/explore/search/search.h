/* The ways of going through a program's schedules. */
#ifndef EXPLORE_SEARCH_H
#define EXPLORE_SEARCH_H

#include "run/run.h"
#include "search/claims.h"

typedef enum Progress {
    PROGRESS_MORE,
    PROGRESS_COVERED, /* its runs stand for every schedule, or for its share of them */
    /* The same, but it could not rule out a livelock. Another search may. */
    PROGRESS_COVERED_BUT_LOOPS,
    PROGRESS_COVERED_BUT_ENDLESS, /* the same, but some runs never end */
    PROGRESS_DIVERGED,            /* the program did not do the same under the same schedule */
    PROGRESS_UNSUITED             /* it cannot cope with this program */
} Progress;

typedef struct Search {
    Strategy strategy;
    /* Called after each of its runs, to prepare the next. */
    Progress (*advance)(void);
} Search;

/* Dynamic partial-order reduction. Processes that share a table of `claims` share the work. */
const Search *dpor_search(Claims *claims);

/* Every schedule, with no reduction. It is there to test the others against. */
const Search *unreduced_search(void);

/* Every state, once. */
const Search *states_search(void);

const Search *pct_search(uint64_t seed);
const Search *random_search(uint64_t seed);

#endif
