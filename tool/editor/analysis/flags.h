/* A file's flags, from compile_commands.json or compile_flags.txt. Opening a stranger's project
 * must not run their code, so only options that are known to be harmless are kept. */
#ifndef MONC_EDITOR_ANALYSIS_FLAGS_H
#define MONC_EDITOR_ANALYSIS_FLAGS_H

#include "driver/command_line.h"

struct flags {
    struct command_line line; /* paths in it are absolute */
    struct words consulted;   /* the files that they came from, or could have */
    const char *problem;      /* null, or why a database was of no use */
};

struct flags flags_for(const char *path);

/* Whether the option's value is a directory of headers, or a header. */
bool names_directory(const struct argument *argument);
bool names_header(const struct argument *argument);

#endif
