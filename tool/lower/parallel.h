/* parbegin and parfor. */
#ifndef MONC_LOWER_PARALLEL_H
#define MONC_LOWER_PARALLEL_H

#include "lower/lowering.h"

void hook_parallel(struct lowering *lowering, const struct node *node);

#endif
