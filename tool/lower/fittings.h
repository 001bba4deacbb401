/* The plan's small changes to the user's declarations. */
#ifndef MONC_LOWER_FITTINGS_H
#define MONC_LOWER_FITTINGS_H

#include "lower/lowering.h"

void hook_fittings(struct lowering *lowering);

#endif
