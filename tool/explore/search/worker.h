/* One of the processes that search. The first to reach a conclusion speaks for them all. */
#ifndef MONC_EXPLORE_SEARCH_WORKER_H
#define MONC_EXPLORE_SEARCH_WORKER_H

#include "run/races.h"
#include "search/options.h"
#include "search/search.h"

#include <stdatomic.h>

enum conclusion {
    CONCLUSION_NONE,
    CONCLUSION_COVERED,
    CONCLUSION_FAILED,
    CONCLUSION_STOPPED,   /* for the reason given */
    CONCLUSION_RACES_GREW /* the search has to start again */
};

/* Something that keeps a search from verifying. The first to be written stays. */
struct doubt {
    atomic_bool is_taken, is_written;
    char text[MAX_MESSAGE];
};

/* Memory that the workers and their supervisor share. */
struct board {
    atomic_ullong run_count;
    atomic_bool read_environment, is_endless, has_dropped_runs, has_kept_runs;
    atomic_int shares_covered; /* of the partial-order search */
    atomic_bool states_are_searched;
    _Atomic enum inputs held_inputs; /* by that search */
    struct doubt share_doubt, any_doubt, states_doubt;
    struct doubt divergence; /* no search can make up for this one */

    atomic_bool is_concluded;
    _Atomic enum conclusion conclusion; /* written last */
    char reason[MAX_MESSAGE];
    enum ending failure;
    struct races races;
    struct schedule schedule;
};

static inline const char *doubt_text(const struct doubt *doubt) {
    return doubt->is_written ? doubt->text : NULL;
}

_Noreturn void worker_run(const struct options *options, struct board *board, struct claims *claims,
                          int index);

#endif
