/* Running monc-translate. It is a program of its own, so monc never loads libclang. */
#ifndef MONC_DRIVER_TRANSLATOR_H
#define MONC_DRIVER_TRANSLATOR_H

#include "driver/command_line.h"

/* False if the C compiler can read `source` as it is. */
bool translator_is_needed(struct command_line line, const char *source);

/* Writes the C for `source` to `output`, and a header unless that is null. Returns a status. */
int translator_run(struct command_line line, const char *source, const char *output,
                   const char *header);

/* Whether `argument` is the -include of a header that the translator copies into its output. */
bool translator_inlines(const struct argument *argument);

#endif
