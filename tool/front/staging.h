/* Temporary files for the C compiler: the probe, and UTF-8 copies of UTF-16 files. */
#ifndef MONC_FRONT_STAGING_H
#define MONC_FRONT_STAGING_H

#include "support/buffer.h"
#include "support/source.h"

#include <signal.h>

struct staging {
    struct arena *arena;
    const char *directory; /* with its slash; null if no copy was needed */
    LIST(const struct source *) sources;
    LIST(const char *) copies;
    sigset_t signal_mask;
    bool holds_signals;
};

/* Makes the directory. Interrupts wait until staging_remove. These two are false, with errno, on
 * failure. */
bool staging_open(struct staging *staging);
bool staging_add(struct staging *staging, const char *name, const struct buffer *text);

/* The path to give the compiler for `source`. If it, or a header beside it, is UTF-16, they are
 * all copied to a temporary directory. Null on failure, which has then been reported. */
const char *stage_as_utf8(struct staging *staging, const struct source *source);

void staging_remove(struct staging *staging);

#endif
