/* Names a part of a variable from its type, as in "table[1][2].count". */
#ifndef MONC_EXPLORE_PROGRAM_PARTS_H
#define MONC_EXPLORE_PROGRAM_PARTS_H

#include "program/debug.h"
#include "program/variables.h"

/* The size of a variable or member; 0 if only the running program knows it. */
size_t parts_size(Dwarf_Die *entry);

struct variable parts_describe(const char *name, Dwarf_Die *variable, size_t offset);

#endif
