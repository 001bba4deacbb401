/* How DWARF 5 encodes numbers and texts. Each reading function moves its cursor on. */
#ifndef EXPLORE_DWARF_VALUES_H
#define EXPLORE_DWARF_VALUES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { FORM_IMPLICIT_CONST = 0x21 };

typedef const unsigned char *Cursor;

typedef struct Unit {
    size_t offset;
    Cursor abbreviations;
    uint64_t text_base, address_base;
} Unit;

typedef struct Value {
    uint64_t number;
    const char *text;
    Cursor block; /* of `number` bytes */
} Value;

/* The start of one of the program's sections, or null. */
Cursor dwarf_section(const char *name);

uint64_t dwarf_leb128(Cursor *at, bool is_signed);
uint64_t dwarf_number(Cursor *at, int length);

bool dwarf_knows_form(uint64_t form);
Value dwarf_value(const Unit *unit, Cursor *at, uint64_t form);

/* An item of the unit's table of addresses. */
uint64_t dwarf_address(const Unit *unit, uint64_t index);

#endif
