/* The C compiler, which MONC_CC names. */
#ifndef MONC_DRIVER_COMPILER_H
#define MONC_DRIVER_COMPILER_H

#include "driver/words.h"

/* Its name and any arguments that MONC_CC gives it. */
struct words compiler_command(void);

/* Runs it with `arguments`, and returns its status. monc's headers are on its search path. */
int compiler_run(struct words arguments);

#endif
