#include "program/debug.h"

#include "program/image.h"

#include <fcntl.h>

/* Null if the program has none. */
static Dwarf *information(void) {
    static Dwarf *opened;
    static bool has_tried;
    if (!has_tried) opened = dwarf_begin(open(image->path, O_RDONLY), DWARF_C_READ);
    has_tried = true;
    return opened;
}

bool debug_next_unit(Dwarf_CU **position, Dwarf_Die *unit) {
    return dwarf_get_units(information(), *position, position, NULL, NULL, unit, NULL) == 0;
}

/* dwarf_addrdie would need a table of ranges that clang does not write. */
bool debug_unit_at(uintptr_t offset, Dwarf_Die *unit) {
    for (Dwarf_CU *position = NULL; debug_next_unit(&position, unit);)
        if (dwarf_haspc(unit, offset) > 0) return true;
    return false;
}

const char *debug_text(Dwarf_Die *entry, unsigned attribute) {
    Dwarf_Attribute found;
    return dwarf_formstring(dwarf_attr_integrate(entry, attribute, &found));
}

uint64_t debug_number(Dwarf_Die *entry, unsigned attribute, uint64_t if_absent) {
    Dwarf_Attribute found;
    Dwarf_Word number;
    bool is_present = dwarf_formudata(dwarf_attr_integrate(entry, attribute, &found), &number) == 0;
    return is_present ? number : if_absent;
}
