#include "program/dwarf.h"

#include "program/image.h"
#include "support/system.h"

#include <stdlib.h>
#include <string.h>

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
    FORM_IMPLICIT_CONST = 0x21,
    UNIT_HEADER_SIZE = 12
};

typedef enum Meaning {
    UNKNOWN,
    NUMBER,
    BLOCK,
    TEXT,
    TEXT_OFFSET,
    LINE_TEXT_OFFSET,
    TEXT_INDEX,
    ADDRESS_INDEX
} Meaning;

enum { VARIABLE_LENGTH = -1 };

/* By form: how many bytes its number takes, and what the number means. */
static const struct {
    int length;
    Meaning meaning;
} forms[] = {
    [0x01] = {8, NUMBER},
    [0x03] = {2, BLOCK},
    [0x04] = {4, BLOCK},
    [0x05] = {2, NUMBER},
    [0x06] = {4, NUMBER},
    [0x07] = {8, NUMBER},
    [0x08] = {0, TEXT},
    [0x09] = {VARIABLE_LENGTH, BLOCK},
    [0x0a] = {1, BLOCK},
    [0x0b] = {1, NUMBER},
    [0x0c] = {1, NUMBER},
    [0x0d] = {VARIABLE_LENGTH, NUMBER},
    [0x0e] = {4, TEXT_OFFSET},
    [0x0f] = {VARIABLE_LENGTH, NUMBER},
    [0x13] = {4, NUMBER},
    [0x17] = {4, NUMBER},
    [0x18] = {VARIABLE_LENGTH, BLOCK},
    [0x19] = {0, NUMBER},
    [0x1b] = {VARIABLE_LENGTH, ADDRESS_INDEX},
    [0x1f] = {4, LINE_TEXT_OFFSET},
    [FORM_IMPLICIT_CONST] = {0, NUMBER},
    [0x22] = {VARIABLE_LENGTH, NUMBER},
    [0x23] = {VARIABLE_LENGTH, NUMBER},
    [0x25] = {1, TEXT_INDEX},
    [0x26] = {2, TEXT_INDEX},
    [0x27] = {3, TEXT_INDEX},
};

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

static DwarfEntry *entries;
static size_t entry_count;

static Cursor section(const char *name) {
    const Elf64_Shdr *found = image_section(name);
    return found && !(found->sh_flags & SHF_COMPRESSED) ? image_content(found) : NULL;
}

static uint64_t read_leb128(Cursor *at, bool is_signed) {
    uint64_t number = 0;
    int shift = 0;
    do number |= (uint64_t)(**at & 0x7f) << (shift % 64);
    while (shift += 7, *(*at)++ & 0x80);
    return is_signed && shift < 64 && ((*at)[-1] & 0x40) ? number | UINT64_MAX << shift : number;
}

static uint64_t read_number(Cursor *at, int length) {
    if (length == VARIABLE_LENGTH) return read_leb128(at, false);
    uint64_t number = 0;
    memcpy(&number, *at, (size_t)length);
    *at += length;
    return number;
}

static uint64_t table_item(const char *name, uint64_t base, uint64_t index, int length) {
    Cursor at = section(name);
    if (!at) return 0;
    at += base + index * (uint64_t)length;
    return read_number(&at, length);
}

static const char *text_at(const char *name, uint64_t offset) {
    Cursor texts = section(name);
    return texts ? (const char *)texts + offset : NULL;
}

static Value read_value(const Unit *unit, Cursor *at, uint64_t form) {
    Value value = {.number = read_number(at, forms[form].length)};
    switch (forms[form].meaning) {
    case BLOCK:
        value.block = *at;
        *at += value.number;
        break;
    case TEXT:
        value.text = (const char *)*at;
        *at += strlen(value.text) + 1;
        break;
    case TEXT_OFFSET: value.text = text_at(".debug_str", value.number); break;
    case LINE_TEXT_OFFSET: value.text = text_at(".debug_line_str", value.number); break;
    case TEXT_INDEX:
        if (!unit->text_base) break;
        value.text = text_at(".debug_str",
                             table_item(".debug_str_offsets", unit->text_base, value.number, 4));
        break;
    case ADDRESS_INDEX:
        value.number = table_item(".debug_addr", unit->address_base, value.number, 8);
        break;
    default: break;
    }
    return value;
}

static void set_location(const Unit *unit, DwarfEntry *entry, Value value) {
    if (!value.block || value.number == 0) return;
    Cursor at = value.block + 1;
    if (*value.block == OP_ADDR)
        entry->address = read_number(&at, 8);
    else if (*value.block == OP_ADDRX)
        entry->address = table_item(".debug_addr", unit->address_base, read_leb128(&at, false), 8);
    else if (*value.block == OP_FBREG)
        entry->address = read_leb128(&at, true);
    else
        return;
    if (at == value.block + value.number)
        entry->location = *value.block == OP_FBREG ? LOCATION_FRAME : LOCATION_STATIC;
}

static void set_attribute(Unit *unit, DwarfEntry *entry, uint64_t attribute, Value value) {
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
static bool read_specification(Cursor *at, uint64_t *attribute, uint64_t *form,
                               uint64_t *constant) {
    *attribute = read_leb128(at, false);
    *form = read_leb128(at, false);
    *constant = *form == FORM_IMPLICIT_CONST ? read_leb128(at, true) : 0;
    return *attribute != 0;
}

static Cursor find_abbreviation(Cursor at, uint64_t code) {
    for (uint64_t found, ignored; (found = read_leb128(&at, false));) {
        if (found == code) return at;
        read_leb128(&at, false);
        at++;
        for (uint64_t attribute, form; read_specification(&at, &attribute, &form, &ignored);) {
        }
    }
    return NULL;
}

/* Returns false on a form that it does not know. */
static bool read_attributes(Unit *unit, DwarfEntry *entry, Cursor layout, Cursor *at) {
    for (uint64_t attribute, form, constant;
         read_specification(&layout, &attribute, &form, &constant);) {
        if (form >= COUNT_OF(forms) || forms[form].meaning == UNKNOWN) return false;
        Value value = read_value(unit, at, form);
        value.number += constant;
        set_attribute(unit, entry, attribute, value);
    }
    return true;
}

static void read_unit(Unit unit, Cursor start, Cursor end) {
    int depth = 0;
    for (Cursor at = start + UNIT_HEADER_SIZE; at < end;) {
        DwarfEntry entry = {.offset = unit.offset + (size_t)(at - start), .depth = depth};
        uint64_t code = read_leb128(&at, false);
        if (code == 0) {
            depth--;
            continue;
        }
        Cursor layout = find_abbreviation(unit.abbreviations, code);
        if (!layout) return;
        entry.tag = (int)read_leb128(&layout, false);
        depth += *layout++ != 0;
        if (!read_attributes(&unit, &entry, layout, &at)) return;
        entries[entry_count++] = entry;
    }
}

const DwarfEntry *dwarf_entries(void) {
    if (entries) return entries;
    Cursor info = section(".debug_info"), abbreviations = section(".debug_abbrev");
    size_t size = info && abbreviations ? image_section(".debug_info")->sh_size : 0;
    entries = reserve((size + 1) * sizeof *entries);
    for (size_t offset = 0, length; offset + UNIT_HEADER_SIZE <= size; offset += length) {
        Cursor at = info + offset;
        length = read_number(&at, 4) + 4;
        uint64_t version = read_number(&at, 2), kind = read_number(&at, 1);
        at++;
        if (version == 5 && kind == 1 && length <= size - offset)
            read_unit(
                (Unit){.offset = offset, .abbreviations = abbreviations + read_number(&at, 4)},
                info + offset, info + offset + length);
    }
    return entries;
}

static int compare_offsets(const void *offset, const void *entry) {
    size_t wanted = *(const size_t *)offset, found = ((const DwarfEntry *)entry)->offset;
    return (wanted > found) - (wanted < found);
}

const DwarfEntry *dwarf_entry_at(size_t offset) {
    return bsearch(&offset, entries, entry_count, sizeof *entries, compare_offsets);
}
