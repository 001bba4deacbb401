#include "program/dwarf.h"

#include "program/dwarf_values.h"
#include "program/image.h"
#include "support/system.h"

#include <stdlib.h>

enum {
    AT_LOCATION = 0x02,
    AT_NAME = 0x03,
    AT_BYTE_SIZE = 0x0b,
    AT_BIT_SIZE = 0x0d,
    AT_LOW_PC = 0x11,
    AT_HIGH_PC = 0x12,
    AT_UPPER_BOUND = 0x2f,
    AT_COUNT = 0x37,
    AT_MEMBER_LOCATION = 0x38,
    AT_ENCODING = 0x3e,
    AT_FRAME_BASE = 0x40,
    AT_SPECIFICATION = 0x47,
    AT_TYPE = 0x49,
    AT_STR_OFFSETS_BASE = 0x72,
    AT_ADDR_BASE = 0x73,
    OP_ADDR = 0x03,
    OP_FBREG = 0x91,
    OP_CALL_FRAME_CFA = 0x9c,
    OP_ADDRX = 0xa1,
    UNIT_HEADER_SIZE = 12
};

static struct dwarf_entry *entries;
static size_t entry_count;

static void set_location(const struct unit *unit, struct dwarf_entry *entry, struct value value) {
    if (!value.block || value.number == 0) return;
    dwarf_cursor at = value.block + 1;
    if (*value.block == OP_ADDR)
        entry->address = dwarf_number(&at, 8);
    else if (*value.block == OP_ADDRX)
        entry->address = dwarf_address(unit, dwarf_leb128(&at, false));
    else if (*value.block == OP_FBREG)
        entry->address = dwarf_leb128(&at, true);
    else
        return;
    if (at == value.block + value.number)
        entry->location = *value.block == OP_FBREG ? LOCATION_FRAME : LOCATION_STATIC;
}

static void set_attribute(struct unit *unit, struct dwarf_entry *entry, uint64_t attribute,
                          struct value value) {
    switch (attribute) {
    case AT_LOCATION: set_location(unit, entry, value); break;
    case AT_NAME: entry->name = value.text; break;
    case AT_BYTE_SIZE:
    case AT_HIGH_PC: entry->size = value.block ? 0 : value.number; break;
    case AT_BIT_SIZE: entry->has_bits = true; break;
    case AT_LOW_PC:
    case AT_MEMBER_LOCATION: entry->address = value.number; break;
    case AT_UPPER_BOUND: entry->count = value.block ? 0 : value.number + 1; break;
    case AT_COUNT: entry->count = value.block ? 0 : value.number; break;
    case AT_ENCODING: entry->encoding = value.number; break;
    case AT_FRAME_BASE:
        entry->frame_is_above_call = value.block && *value.block == OP_CALL_FRAME_CFA;
        break;
    case AT_SPECIFICATION: entry->specification = unit->offset + value.number; break;
    case AT_TYPE: entry->type = unit->offset + value.number; break;
    case AT_STR_OFFSETS_BASE: unit->text_base = value.number; break;
    case AT_ADDR_BASE: unit->address_base = value.number; break;
    default: break;
    }
}

/* Reads one attribute of an abbreviation. Returns false at their end. */
static bool read_specification(dwarf_cursor *at, uint64_t *attribute, uint64_t *form,
                               uint64_t *constant) {
    *attribute = dwarf_leb128(at, false);
    *form = dwarf_leb128(at, false);
    *constant = *form == FORM_IMPLICIT_CONST ? dwarf_leb128(at, true) : 0;
    return *attribute != 0;
}

static dwarf_cursor find_abbreviation(dwarf_cursor at, uint64_t code) {
    for (uint64_t found, ignored; (found = dwarf_leb128(&at, false));) {
        if (found == code) return at;
        dwarf_leb128(&at, false);
        at++;
        for (uint64_t attribute, form; read_specification(&at, &attribute, &form, &ignored);) {
        }
    }
    return NULL;
}

/* Returns false on a form that it does not know. */
static bool read_attributes(struct unit *unit, struct dwarf_entry *entry, dwarf_cursor layout,
                            dwarf_cursor *at) {
    for (uint64_t attribute, form, constant;
         read_specification(&layout, &attribute, &form, &constant);) {
        if (!dwarf_knows_form(form)) return false;
        struct value value = dwarf_value(unit, at, form);
        value.number += constant;
        set_attribute(unit, entry, attribute, value);
    }
    return true;
}

static void read_unit(struct unit unit, dwarf_cursor start, dwarf_cursor end) {
    int depth = 0;
    for (dwarf_cursor at = start + UNIT_HEADER_SIZE; at < end;) {
        struct dwarf_entry entry = {.offset = unit.offset + (size_t)(at - start), .depth = depth};
        uint64_t code = dwarf_leb128(&at, false);
        if (code == 0) {
            depth--;
            continue;
        }
        dwarf_cursor layout = find_abbreviation(unit.abbreviations, code);
        if (!layout) return;
        entry.tag = (int)dwarf_leb128(&layout, false);
        depth += *layout++ != 0;
        if (!read_attributes(&unit, &entry, layout, &at)) return;
        entries[entry_count++] = entry;
    }
}

const struct dwarf_entry *dwarf_entries(void) {
    if (entries) return entries;
    dwarf_cursor info = dwarf_section(".debug_info"),
                 abbreviations = dwarf_section(".debug_abbrev");
    size_t size = info && abbreviations ? image_section(".debug_info")->sh_size : 0;
    entries = reserve((size + 1) * sizeof *entries);
    for (size_t offset = 0, length; offset + UNIT_HEADER_SIZE <= size; offset += length) {
        dwarf_cursor at = info + offset;
        length = dwarf_number(&at, 4) + 4;
        uint64_t version = dwarf_number(&at, 2), kind = dwarf_number(&at, 1);
        at++;
        if (version == 5 && kind == 1 && length <= size - offset)
            read_unit((struct unit){.offset = offset,
                                    .abbreviations = abbreviations + dwarf_number(&at, 4)},
                      info + offset, info + offset + length);
    }
    return entries;
}

static int compare_offsets(const void *offset, const void *entry) {
    size_t wanted = *(const size_t *)offset, found = ((const struct dwarf_entry *)entry)->offset;
    return (wanted > found) - (wanted < found);
}

const struct dwarf_entry *dwarf_entry_at(size_t offset) {
    return bsearch(&offset, entries, entry_count, sizeof *entries, compare_offsets);
}
