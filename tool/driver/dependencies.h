/* Which files a .mc file reads, as the C compiler's preprocessor finds in the file itself. */
#ifndef MONC_DRIVER_DEPENDENCIES_H
#define MONC_DRIVER_DEPENDENCIES_H

#include "driver/command_line.h"

/* Writes the rule that -MD or -MMD asks for, if either does. The rule's `target` and its `file`
 * apply unless -MT, -MQ or -MF names others. Returns a status. */
int dependencies_write(struct command_line line, const char *source, const char *target,
                       const char *file);

/* In between these, only dependencies_write obeys DEPENDENCIES_OUTPUT and SUNPRO_DEPENDENCIES.
 * The second returns whether either is set. */
void dependencies_hide_variables(void);
bool dependencies_restore_variables(void);

/* Dies if `output`, which may be null, is an input or a file that a .mc input includes (T3). */
void refuse_to_overwrite_input(struct command_line line, const char *output);

#endif
