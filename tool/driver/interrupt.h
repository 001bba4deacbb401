/* Signals that end the command are put off until it has cleaned up. */
#ifndef MONC_DRIVER_INTERRUPT_H
#define MONC_DRIVER_INTERRUPT_H

#include <signal.h>
#include <sys/types.h>

/* From now on such a signal is noted, and raised again after the exit handlers that are
 * registered later have run. */
void interrupt_defer(void);

/* The signal that was noted, or 0. */
int interrupt_pending(void);

/* Forgets the signal, because the user's program has dealt with it. */
void interrupt_dismiss(void);

/* Blocks these signals, and returns the mask as it was. */
sigset_t interrupt_block(void);

/* The process to which they are passed on; 0 for none. */
void interrupt_forward_to(pid_t child);

#endif
