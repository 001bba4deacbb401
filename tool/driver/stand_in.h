/* A file that the C compiler reads in place of a .mc file: its translation, or a UTF-8 copy. */
#ifndef MONC_DRIVER_STAND_IN_H
#define MONC_DRIVER_STAND_IN_H

#include "driver/command_line.h"

struct stand_in {
    const char *path; /* temporary, and not yet written */
    /* They go first, and make `#include "x.h"` find what it finds in the source. */
    struct words search_options;
};

struct stand_in stand_in_for(struct command_line line, const char *source);

#endif
