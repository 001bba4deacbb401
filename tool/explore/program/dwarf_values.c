#include "program/dwarf_values.h"

#include "program/image.h"
#include "support/system.h"

#include <string.h>

enum meaning {
    UNKNOWN,
    NUMBER,
    BLOCK,
    TEXT,
    TEXT_OFFSET,
    LINE_TEXT_OFFSET,
    TEXT_INDEX,
    ADDRESS_INDEX
};

enum { VARIABLE_LENGTH = -1 };

/* By form: how many bytes its number takes, and what the number means. */
static const struct {
    int length;
    enum meaning meaning;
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
    [0x1e] = {16, NUMBER},
    [0x1f] = {4, LINE_TEXT_OFFSET},
    [FORM_IMPLICIT_CONST] = {0, NUMBER},
    [0x22] = {VARIABLE_LENGTH, NUMBER},
    [0x23] = {VARIABLE_LENGTH, NUMBER},
    [0x25] = {1, TEXT_INDEX},
    [0x26] = {2, TEXT_INDEX},
    [0x27] = {3, TEXT_INDEX},
};

dwarf_cursor dwarf_section(const char *name) {
    const Elf64_Shdr *found = image_section(name);
    return found && !(found->sh_flags & SHF_COMPRESSED) ? image_content(found) : NULL;
}

uint64_t dwarf_leb128(dwarf_cursor *at, bool is_signed) {
    uint64_t number = 0;
    int shift = 0;
    do number |= (uint64_t)(**at & 0x7f) << (shift % 64);
    while (shift += 7, *(*at)++ & 0x80);
    return is_signed && shift < 64 && ((*at)[-1] & 0x40) ? number | UINT64_MAX << shift : number;
}

uint64_t dwarf_number(dwarf_cursor *at, int length) {
    if (length == VARIABLE_LENGTH) return dwarf_leb128(at, false);
    uint64_t number = 0;
    memcpy(&number, *at, length < 8 ? (size_t)length : 8);
    *at += length;
    return number;
}

static uint64_t table_item(const char *name, uint64_t base, uint64_t index, int length) {
    dwarf_cursor at = dwarf_section(name);
    if (!at) return 0;
    at += base + index * (uint64_t)length;
    return dwarf_number(&at, length);
}

uint64_t dwarf_address(const struct unit *unit, uint64_t index) {
    return table_item(".debug_addr", unit->address_base, index, 8);
}

bool dwarf_knows_form(uint64_t form) {
    return form < COUNT_OF(forms) && forms[form].meaning != UNKNOWN;
}

static const char *text_at(const char *name, uint64_t offset) {
    dwarf_cursor texts = dwarf_section(name);
    return texts ? (const char *)texts + offset : NULL;
}

struct value dwarf_value(const struct unit *unit, dwarf_cursor *at, uint64_t form) {
    struct value value = {.number = dwarf_number(at, forms[form].length)};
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
    case ADDRESS_INDEX: value.number = dwarf_address(unit, value.number); break;
    default: break;
    }
    return value;
}
