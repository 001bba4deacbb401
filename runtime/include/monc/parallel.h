/* parbegin and parfor, for both lowerings. */
#ifndef MONC_PARALLEL_H
#define MONC_PARALLEL_H

#include "base.h"

#include "hide_macros.h"

/* The branches of one parbegin or parfor. Starts as {0}. */
typedef struct monc_team {
    struct monc_branch *branches;
} monc_team;

/* Prepares a thread that will call `branch` with a copy of the `count` pointers in `vars`. The
 * first `copies` of them are redirected to private copies, taken now, of `sizes[i]` bytes each.
 *
 * The thread starts at the team's next monc_fork or monc_join, so a parfor has run its step and
 * its next test by then. */
void monc_fork(monc_team *team, void (*branch)(monc_vars vars), monc_vars vars, int count,
               const monc_size *sizes, int copies, monc_site site);

/* Returns when all the team's threads have ended. */
void monc_join(monc_team *team, monc_site site);

#include "restore_macros.h"

#endif
