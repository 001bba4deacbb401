/* The program's debugging information, which libdw reads. */
#ifndef MONC_EXPLORE_PROGRAM_DEBUG_H
#define MONC_EXPLORE_PROGRAM_DEBUG_H

#include <elfutils/libdw.h>
#include <stdbool.h>
#include <stdint.h>

/* Steps through the compilation units, from a null `*position`. False after the last. */
bool debug_next_unit(Dwarf_CU **position, Dwarf_Die *unit);

/* The unit that holds the code at this offset in the program. */
bool debug_unit_at(uintptr_t offset, Dwarf_Die *unit);

/* The value of an attribute, which a definition may take from its declaration. */
const char *debug_text(Dwarf_Die *entry, unsigned attribute);
uint64_t debug_number(Dwarf_Die *entry, unsigned attribute, uint64_t if_absent);

#endif
