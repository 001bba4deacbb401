/* How DWARF 5 encodes numbers and texts. Each reading function moves its cursor on. */
#ifndef MONC_EXPLORE_PROGRAM_DWARF_VALUES_H
#define MONC_EXPLORE_PROGRAM_DWARF_VALUES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { FORM_IMPLICIT_CONST = 0x21 };

typedef const unsigned char *dwarf_cursor;

struct unit {
    size_t offset;
    dwarf_cursor abbreviations;
    uint64_t text_base, address_base;
};

struct value {
    uint64_t number;
    const char *text;
    dwarf_cursor block; /* of `number` bytes */
};

/* The start of one of the program's sections, or null. */
dwarf_cursor dwarf_section(const char *name);

uint64_t dwarf_leb128(dwarf_cursor *at, bool is_signed);
uint64_t dwarf_number(dwarf_cursor *at, int length);

bool dwarf_knows_form(uint64_t form);
struct value dwarf_value(const struct unit *unit, dwarf_cursor *at, uint64_t form);

/* An item of the unit's table of addresses. */
uint64_t dwarf_address(const struct unit *unit, uint64_t index);

#endif
