/* The user's cache, for what monc has built with, or found out about, a C compiler. */
#ifndef MONC_DRIVER_CACHE_H
#define MONC_DRIVER_CACHE_H

#include "driver/words.h"

/* A path in the cache that changes with the C compiler, its `flags` and the contents of the
 * `files`. Null if there is no cache that can be written. */
const char *cache_path(const char *prefix, struct words flags, struct words files,
                       const char *suffix);

#endif
