/* Running monc-translate. It is a program of its own, so monc never loads libclang. */
#ifndef MONC_DRIVER_TRANSLATOR_H
#define MONC_DRIVER_TRANSLATOR_H

#include "driver/command_line.h"

/* False if the C compiler can read `source` as it is. */
bool translator_is_needed(struct command_line line, const char *source);

struct translation {
    const char *source, *output;
    const char *header;   /* null for none */
    const char *messages; /* if not null, they are added to this file, for findings_read */
};

/* Returns a status. */
int translator_run(struct command_line line, struct translation translation);

/* Whether `argument` is the -include of a header that the translator copies into its output. */
bool translator_inlines(const struct argument *argument);

#endif
