/* For test programs written against the runtime's interface. With -DTEXTBOOK they use the textbook
 * scheme, expanded to scheme.h. Each SCENARIO is run in turn, or only those named as arguments. */
#ifndef SUPPORT_H
#define SUPPORT_H

#ifdef TEXTBOOK
#include <monc/textbook.h>

#include "scheme.h"
#else
#include <monc/runtime.h>
#endif

#include "scenario.h"

#define HERE MONC_AT("M")
#define ON_C MONC_AT("M.c")

/* Runs the next statement inside a monitor. */
#define INSIDE(monitor)                                                                            \
    for (int once = (monc_enter(monitor, HERE), 1); once; monc_leave(monitor, HERE), once = 0)

#endif
