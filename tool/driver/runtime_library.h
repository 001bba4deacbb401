/* The runtime library that matches the C compiler's target. */
#ifndef MONC_DRIVER_RUNTIME_LIBRARY_H
#define MONC_DRIVER_RUNTIME_LIBRARY_H

#include "driver/command_line.h"

/* The arguments that link it. For any target but the one monc was built for, the library is first
 * compiled from its installed sources, and kept in the user's cache; if there can be no cache,
 * it goes away at exit, or is an error where it `must_last`. */
struct words runtime_link_arguments(struct command_line line, bool must_last);

/* The installed sources and private headers whose names end in `suffix`. */
struct words runtime_files(const char *suffix);
struct words runtime_public_headers(void);

#endif
