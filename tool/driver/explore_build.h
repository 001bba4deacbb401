/* Builds a program for the explorer to load. */
#ifndef MONC_DRIVER_EXPLORE_BUILD_H
#define MONC_DRIVER_EXPLORE_BUILD_H

#include "driver/program.h"

/* Returns the path of a shared object, or null once the errors have been printed. `replay` is the
 * token to be replayed, or null. */
const char *explore_build(struct program program, const char *replay);

#endif
