/* Giving a file new contents in one step. Until then the new file has no name, where the system
 * allows that, so even a command that is killed leaves nothing beside the old one. */
#ifndef MONC_DRIVER_REPLACEMENT_H
#define MONC_DRIVER_REPLACEMENT_H

#include "support/buffer.h"

#include <sys/types.h>

struct replacement {
    const char *target;
    int descriptor;
    const char *temporary; /* null if the new file has no name */
};

/* Both return false, with errno set, if they fail; the target is then as it was. */
bool replacement_prepare(struct replacement *replacement, const char *target,
                         const struct buffer *contents, mode_t mode);
bool replacement_commit(struct replacement replacement);

#endif
