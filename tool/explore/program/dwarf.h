/* The entries of the program's debugging information (DWARF 5), with the few attributes that it
 * takes to name a variable. A unit that uses anything unexpected is left out. */
#ifndef MONC_EXPLORE_PROGRAM_DWARF_H
#define MONC_EXPLORE_PROGRAM_DWARF_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    TAG_ARRAY = 0x01,
    TAG_ENUMERATION = 0x04,
    TAG_MEMBER = 0x0d,
    TAG_POINTER = 0x0f,
    TAG_STRUCT = 0x13,
    TAG_BASE_TYPE = 0x24,
    TAG_FUNCTION = 0x2e,
    ENCODING_FLOAT = 4
};

enum location { LOCATION_UNKNOWN, LOCATION_STATIC, LOCATION_FRAME };

/* An absent attribute is 0. Children follow their parent, one level deeper. */
struct dwarf_entry {
    size_t offset; /* in the section; references hold these */
    int tag, depth;
    const char *name;
    size_t type, specification;
    uint64_t size, count, encoding;
    enum location location;
    uint64_t address; /* as `location` says; of a member, its offset; of a function, its start */
    bool has_bits;
    bool frame_is_above_call; /* a function's frame base is its caller's stack pointer */
};

/* All of them, followed by one whose tag and depth are 0. */
const struct dwarf_entry *dwarf_entries(void);

/* The entry at an offset, or null. */
const struct dwarf_entry *dwarf_entry_at(size_t offset);

#endif
