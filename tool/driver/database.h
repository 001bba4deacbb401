/* Compilation databases. The C compiler, and a tool that watches it, see only generated C, so monc
 * writes the entries itself. */
#ifndef MONC_DRIVER_DATABASE_H
#define MONC_DRIVER_DATABASE_H

#include "driver/command_line.h"

/* As clang's -MJ: `path` gets an entry for each source, followed by a comma. */
void database_write_fragment(struct command_line line, const char *path);

/* Adds an entry for each .mc file to the whole database at `path`, in place of any older one.
 * Parallel compilations may do so at once. */
void database_update(struct command_line line, const char *path);

#endif
