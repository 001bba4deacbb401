/* The part of a state that weak memory adds: the histories, who knows of which store, and who
 * knows of each access that could still race. It holds no tick, so that a loop can come back to an
 * equal state. */
#ifndef MONC_EXPLORE_RUN_WEAK_STATE_H
#define MONC_EXPLORE_RUN_WEAK_STATE_H

#include "support/hash.h"

void weak_state_hash(struct hash *hash);

#endif
