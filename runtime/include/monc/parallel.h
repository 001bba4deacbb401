/* parbegin and parfor, for both lowerings. */
#ifndef MONC_PARALLEL_H
#define MONC_PARALLEL_H

#include "base.h"

#include "hide_macros.h"

/* The branches of one parbegin or parfor. Starts as {0}. */
typedef struct monc_team {
    struct monc_branch *branches;
    monc_site site; /* may be null, except in MONC_TEAM */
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

/* Declares a team. Its branches use the frame, so unwinding waits for them. */
#define MONC_TEAM(name, at) monc_team name MONC_AT_EXIT(monc_join_if_unwound) = {0, at}

MONC_GLUE void monc_join_if_unwound(monc_team *team) {
    if (team->branches) monc_join(team, team->site);
}

#include "restore_macros.h"

#endif
