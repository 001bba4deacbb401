/* The user's words for addresses in the program's code. The texts last for ever. */
#ifndef MONC_EXPLORE_PROGRAM_SYMBOLS_H
#define MONC_EXPLORE_PROGRAM_SYMBOLS_H

#include <stdint.h>

/* "FILE:LINE", or "" if that is unknown. */
const char *symbols_place(uintptr_t code);

#endif
