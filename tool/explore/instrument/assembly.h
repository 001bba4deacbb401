/* Judges inline assembly. */
#ifndef MONC_EXPLORE_INSTRUMENT_ASSEMBLY_H
#define MONC_EXPLORE_INSTRUMENT_ASSEMBLY_H

#include <stdbool.h>

/* Whether the whole `asm` statement is known to compute in registers alone, or to do nothing. */
bool assembly_is_harmless(const char *statement);

#endif
