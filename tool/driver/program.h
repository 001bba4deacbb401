/* A temporary executable, for the subcommands that build a program only to run it. */
#ifndef MONC_DRIVER_PROGRAM_H
#define MONC_DRIVER_PROGRAM_H

#include "driver/build.h"

struct program {
    struct command_line line; /* FILE... and the options for building */
    struct words arguments;   /* what followed "--" */
};

/* Reads `FILE... [OPTION]... [-- ARGS]`. Dies, naming the subcommand, if that is a wrong call. */
struct program program_parse(struct words words, const char *subcommand);

/* Builds it with debugging information and libm. On status 0, `command` is the executable
 * followed by the program's arguments. */
int program_build(struct program program, struct build_extras extras, struct words *command);

#endif
