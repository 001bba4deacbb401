/* The state of the whole program between two steps. Runs go on alike from equal states. */
#ifndef MONC_EXPLORE_RUN_STATE_H
#define MONC_EXPLORE_RUN_STATE_H

#include "support/hash.h"

#include <stdbool.h>

size_t state_size(void);

/* Whether it is small enough to hash at every step. */
bool state_is_small(void);

struct hash state_hash(void);

#endif
