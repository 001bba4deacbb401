/* malloc and its relatives. */
#ifndef MONC_EXPLORE_MODEL_ALLOCATION_H
#define MONC_EXPLORE_MODEL_ALLOCATION_H

#include <stddef.h>

/* New memory is not zero, so that a program which relies on that is found out. */
enum { JUNK = 0xa5 };

void *model_realloc(void *block, size_t size);

#endif
