#include "program/lines.h"

#include "program/dwarf_values.h"
#include "program/image.h"
#include "support/system.h"

enum { CONTENT_PATH = 1, CONTENT_DIRECTORY = 2 };

enum {
    OP_EXTENDED,
    OP_COPY,
    OP_ADVANCE_PC,
    OP_ADVANCE_LINE,
    OP_SET_FILE,
    OP_CONST_ADD_PC = 8,
    OP_FIXED_ADVANCE_PC,
    LAST_OPCODE = 255
};

enum { EXTENDED_END_SEQUENCE = 1, EXTENDED_SET_ADDRESS = 2 };

/* A table is a program, whose instructions put out rows. */
struct table {
    int line_base, line_range, opcode_base;
    dwarf_cursor operand_counts, directories, code, end;
};

struct row {
    uint64_t address, file, line;
    bool ends_sequence;
};

struct path {
    const char *name;
    uint64_t directory;
};

/* Reads a list of directories or of files, and returns the item at `index`. */
static struct path read_paths(dwarf_cursor *at, uint64_t index) {
    struct path found = {0};
    uint64_t field_count = dwarf_number(at, 1);
    dwarf_cursor fields = *at;
    for (uint64_t i = 0; i < 2 * field_count; i++) dwarf_leb128(at, false);
    for (uint64_t item = 0, count = dwarf_leb128(at, false); item < count; item++) {
        dwarf_cursor field = fields;
        for (uint64_t i = 0; i < field_count; i++) {
            uint64_t content = dwarf_leb128(&field, false), form = dwarf_leb128(&field, false);
            if (!dwarf_knows_form(form)) return (struct path){0};
            struct value value = dwarf_value(&(struct unit){0}, at, form);
            if (item == index && content == CONTENT_PATH) found.name = value.text;
            if (item == index && content == CONTENT_DIRECTORY) found.directory = value.number;
        }
    }
    return found;
}

/* Directory 0 is where the compiler ran, which the user did not write. */
static const char *describe(const struct table *table, struct row row) {
    dwarf_cursor at = table->directories;
    if (!read_paths(&at, 0).name) return "";
    struct path file = read_paths(&at, row.file);
    if (!file.name || row.line == 0) return "";
    at = table->directories;
    const char *directory =
        file.directory && *file.name != '/' ? read_paths(&at, file.directory).name : NULL;
    return text_format("%s%s%s:%llu", directory ? directory : "", directory ? "/" : "", file.name,
                       (unsigned long long)row.line);
}

static bool execute_extended(dwarf_cursor *at, struct row *row) {
    uint64_t length = dwarf_leb128(at, false);
    dwarf_cursor operands = *at;
    *at += length;
    uint64_t opcode = dwarf_number(&operands, 1);
    if (opcode == EXTENDED_SET_ADDRESS) row->address = dwarf_number(&operands, 8);
    return row->ends_sequence = opcode == EXTENDED_END_SEQUENCE;
}

/* Returns whether the instruction puts out the row. */
static bool execute(const struct table *table, dwarf_cursor *at, struct row *row) {
    int opcode = *(*at)++, special = opcode - table->opcode_base;
    if (special >= 0) {
        row->address += (uint64_t)(special / table->line_range);
        row->line += (uint64_t)(table->line_base + special % table->line_range);
        return true;
    }
    switch (opcode) {
    case OP_EXTENDED: return execute_extended(at, row);
    case OP_ADVANCE_PC: row->address += dwarf_leb128(at, false); break;
    case OP_ADVANCE_LINE: row->line += dwarf_leb128(at, true); break;
    case OP_SET_FILE: row->file = dwarf_leb128(at, false); break;
    case OP_FIXED_ADVANCE_PC: row->address += dwarf_number(at, 2); break;
    case OP_CONST_ADD_PC:
        row->address += (uint64_t)((LAST_OPCODE - table->opcode_base) / table->line_range);
        break;
    default:
        for (int i = 0; i < table->operand_counts[opcode - 1]; i++) dwarf_leb128(at, false);
    }
    return opcode == OP_COPY;
}

static const char *find_in_table(const struct table *table, uint64_t address) {
    const struct row start = {.file = 1, .line = 1};
    struct row row = start, last = {.ends_sequence = true};
    for (dwarf_cursor at = table->code; at < table->end;) {
        if (!execute(table, &at, &row)) continue;
        if (!last.ends_sequence && last.address <= address && address < row.address)
            return describe(table, last);
        last = row;
        if (row.ends_sequence) row = start;
    }
    return NULL;
}

/* `at` is after the version. */
static struct table read_header(dwarf_cursor at, dwarf_cursor end) {
    at += 2; /* the sizes of addresses and segments */
    uint64_t length = dwarf_number(&at, 4);
    dwarf_cursor fields = at + 3; /* after the size of instructions, and is_stmt */
    return (struct table){.line_base = (signed char)fields[0],
                          .line_range = fields[1],
                          .opcode_base = fields[2],
                          .operand_counts = fields + 3,
                          .directories = fields + 2 + fields[2],
                          .code = at + length,
                          .end = end};
}

const char *lines_find(uint64_t address) {
    dwarf_cursor at = dwarf_section(".debug_line");
    if (!at) return "";
    for (dwarf_cursor end = at + image_section(".debug_line")->sh_size, next; at < end; at = next) {
        uint64_t length = dwarf_number(&at, 4);
        next = at + length;
        if (next > end || dwarf_number(&at, 2) != 5) continue;
        struct table table = read_header(at, next);
        const char *place = find_in_table(&table, address);
        if (place) return place;
    }
    return "";
}
