/* Clears the registers in which gcc leaves the temporaries of a statement on AArch64. There the
 * explorer cannot tell that they are dead, and they would make equal states look different. */
#ifndef MONC_EXPLORE_SCRUB_H
#define MONC_EXPLORE_SCRUB_H

#include "instrument/text.h"

#include <clang-c/Index.h>

/* To be called before the function's expressions are rewritten. */
void scrub_registers(struct text *text, CXCursor function);

#endif
