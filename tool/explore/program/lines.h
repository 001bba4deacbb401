/* The program's line tables (DWARF 5). */
#ifndef MONC_EXPLORE_PROGRAM_LINES_H
#define MONC_EXPLORE_PROGRAM_LINES_H

#include <stdint.h>

/* "FILE:LINE" for an offset in the program, with the file as the compiler was given it; or "". */
const char *lines_find(uint64_t address);

#endif
