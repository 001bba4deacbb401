/* Compiling one source file in a call of the C compiler that has no other input. */
#ifndef MONC_DRIVER_COMPILE_H
#define MONC_DRIVER_COMPILE_H

#include "driver/command_line.h"

struct compilation {
    const struct argument *source;
    bool translated;
    struct words flags; /* besides the command line's own; they include the stage, such as -c */
    const char *output; /* null for the compiler's default */
    bool output_is_temporary;
    const char *messages; /* if not null, they are added to this file, for findings_read */
    /* For -MD: the default target of the rule, and the default file for it. */
    const char *rule_target;
    const char *rule_file;
};

/* Returns a status. */
int compile(struct command_line line, struct compilation compilation);

/* Adds an input that needs no translation, with the -x that it needs. */
void add_input(struct words *arguments, const struct argument *input);

#endif
