/* Running other programs, never through a shell. */
#ifndef MONC_DRIVER_PROCESS_H
#define MONC_DRIVER_PROCESS_H

#include "driver/words.h"

/* Runs one of monc's tools and returns its exit status, or STATUS_SIGNAL plus the signal that
 * ended it. Exits instead if monc is interrupted, or cannot start the tool. */
int process_run(struct words command);

/* The same, with its standard error going to the file `messages` unless that is null. */
int process_run_capturing(struct words command, const char *messages);

/* In the environment of monc's tools, the number of monc commands that are waiting for them. */
#define NESTING_VARIABLE "MONC_NESTING"

/* The same for the user's program, which may handle an interrupt and go on. If a signal ends it,
 * says so as a shell would. */
int process_run_program(struct words command);

/* The same, but monc goes on even if an interrupt ends the program. */
int process_run_program_to_end(struct words command);

/* What to say of a status above STATUS_SIGNAL, such as "signal 6 (Aborted)". */
const char *process_signal_text(int status);

#endif
