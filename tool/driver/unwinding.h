/* Cancellation and C++ exceptions release a construct only in code built with -fexceptions (X5). */
#ifndef MONC_DRIVER_UNWINDING_H
#define MONC_DRIVER_UNWINDING_H

#include "driver/command_line.h"

/* That option, or none where programs for the line's target would not link with it. */
struct words unwinding_options(struct command_line line);

/* The line with those options first, so that the user's -fno-exceptions has the last word. */
struct command_line with_unwinding(struct command_line line);

#endif
