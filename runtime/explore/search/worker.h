/* One of the processes that search. The first to reach a conclusion speaks for them all. */
#ifndef EXPLORE_WORKER_H
#define EXPLORE_WORKER_H

#include "options.h"
#include "run/races.h"
#include "search/search.h"

#include <stdatomic.h>

typedef enum Conclusion {
    CONCLUSION_NONE,
    CONCLUSION_COVERED,
    CONCLUSION_FAILED,
    CONCLUSION_STOPPED,   /* for the reason given */
    CONCLUSION_RACES_GREW /* the search has to start again */
} Conclusion;

/* Something that keeps a search from verifying. The first to be written stays. */
typedef struct Doubt {
    atomic_bool is_taken, is_written;
    char text[MAX_MESSAGE];
} Doubt;

/* Memory that the workers and their supervisor share. */
typedef struct Board {
    atomic_ullong run_count;
    atomic_bool read_environment;
    atomic_int shares_covered; /* of the partial-order search */
    atomic_bool states_are_searched;
    Doubt share_doubt, any_doubt;
    Doubt divergence; /* no search can make up for this one */

    atomic_bool is_concluded;
    _Atomic Conclusion conclusion; /* written last */
    char reason[MAX_MESSAGE];
    Ending failure;
    Races races;
    Schedule schedule;
} Board;

static inline const char *doubt_text(const Doubt *doubt) {
    return doubt->is_written ? doubt->text : NULL;
}

_Noreturn void worker_run(const Options *options, Board *board, Claims *claims, int index);

#endif
