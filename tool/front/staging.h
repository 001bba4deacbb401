/* UTF-8 copies of UTF-16 files, which C compilers cannot read. */
#ifndef MONC_FRONT_STAGING_H
#define MONC_FRONT_STAGING_H

#include "support/source.h"

struct staging {
    struct arena *arena;
    const char *directory; /* with its slash; null if no copy was needed */
    LIST(const struct source *) sources;
    LIST(const char *) copies;
};

/* The path to give the compiler for `source`. If it, or a header beside it, is UTF-16, they are
 * all copied to a temporary directory. Null on failure, which has then been reported. */
const char *stage_as_utf8(struct staging *staging, const struct source *source);

void staging_remove(struct staging *staging);

#endif
