/* The last changes to an explored source, which are made to its assembly. */
#ifndef MONC_DRIVER_EXPLORE_ASSEMBLY_H
#define MONC_DRIVER_EXPLORE_ASSEMBLY_H

#include <stdbool.h>

/* Changes the file in place. Each function gets a call before its prologue, and each static
 * variable a gap after it. Lists of both, and the lines of `facts`, go into the sections that
 * explore/program/facts.c reads. */
void assembly_complete(const char *path, bool is_aarch64, const char *facts);

#endif
