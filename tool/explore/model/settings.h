/* What a program sets up for the system's sake: signal handlers and masks, names and priorities of
 * threads. Each can be read back, and has no other effect, since no signal ever arrives. */
#ifndef MONC_EXPLORE_MODEL_SETTINGS_H
#define MONC_EXPLORE_MODEL_SETTINGS_H

#include "run/thread.h"

/* A new thread starts with the running thread's. */
void settings_inherit(struct thread *thread);

#endif
