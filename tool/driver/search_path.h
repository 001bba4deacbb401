/* Where the C compiler looks for headers, apart from the system's own directories. */
#ifndef MONC_DRIVER_SEARCH_PATH_H
#define MONC_DRIVER_SEARCH_PATH_H

#include "driver/command_line.h"

/* In the order in which gcc searches them. */
struct words include_directories(struct command_line line);

#endif
