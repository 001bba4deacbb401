/* A file that the C compiler is about to write for the user. gcc and clang remove or truncate
 * their output when they fail, and T3 promises more. */
#ifndef MONC_DRIVER_DRAFT_H
#define MONC_DRIVER_DRAFT_H

#include "driver/command_line.h"

struct draft {
    const char *path;        /* for the compiler's -o */
    const char *destination; /* null for standard output */
    bool is_in_place;        /* the compiler writes the destination itself */
};

/* `line` has the options that the compiler will get. There is one draft at a time. */
struct draft draft_start(struct command_line line, const char *destination);

/* Makes the draft the output if the compiler's `status` is 0. Returns that status. */
int draft_finish(struct draft draft, int status);

#endif
