/* A file that the C compiler reads in place of a .mc file: its translation, or a UTF-8 copy. */
#ifndef MONC_DRIVER_STAND_IN_H
#define MONC_DRIVER_STAND_IN_H

#include "driver/command_line.h"

/* A name that starts with `temporary` would start with `original` if the source were compiled. */
struct alias {
    const char *temporary, *original;
};

struct stand_in {
    const char *path; /* temporary, and not yet written */
    /* They go after the user's, and make `#include "x.h"` find what it finds in the source. */
    struct words search_options;
    LIST(struct alias) aliases;
};

struct stand_in stand_in_for(struct command_line line, const char *source);

/* Preprocessed `text`, with the original names in its line markers and strings. */
const struct buffer *with_original_names(const struct buffer *text, struct stand_in stand_in);

#endif
