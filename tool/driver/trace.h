/* monc run --trace FILE */
#ifndef MONC_DRIVER_TRACE_H
#define MONC_DRIVER_TRACE_H

#include "driver/words.h"

/* `options` are as host_take_options gives them. Returns the program's exit status. */
int trace_run(struct words words, struct words options);

#endif
