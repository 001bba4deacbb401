/* Doing what gcc would do with a command line, with .mc files among the inputs. */
#ifndef MONC_DRIVER_BUILD_H
#define MONC_DRIVER_BUILD_H

#include "driver/command_line.h"

/* What the explorer and the tracer need to be different. {0} for an ordinary build. */
struct build_extras {
    struct words compile_flags; /* for compiling each C or Monitor C source, but not for linking */
    struct words libraries;     /* if any, they are linked in place of the runtime */
};

/* The file that comes of `source` in the end, or null for standard output. */
const char *build_output(struct command_line line, const char *source);

/* Whether the line is a question such as --version, so that nothing is built. */
bool build_only_asks(struct command_line line);

/* Returns a status. */
int build(struct command_line line, struct build_extras extras);

#endif
