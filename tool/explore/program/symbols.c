#include "program/symbols.h"

#include "program/debug.h"
#include "program/image.h"
#include "support/numbering.h"
#include "support/system.h"

#include <dwarf.h>
#include <string.h>

/* libdw puts the compiler's directory before a name, which the user did not write. The first file
 * shows how the user spells them. */
static const char *as_given(Dwarf_Die *unit, const char *file) {
    const char *directory = debug_text(unit, DW_AT_comp_dir);
    if (!directory || *image->arguments[0] == '/') return file;
    size_t length = strlen(directory);
    return strncmp(file, directory, length) == 0 && file[length] == '/' ? file + length + 1 : file;
}

static const char *find_place(uintptr_t offset) {
    Dwarf_Die unit;
    Dwarf_Line *row = debug_unit_at(offset, &unit) ? dwarf_getsrc_die(&unit, offset) : NULL;
    const char *file = dwarf_linesrc(row, NULL, NULL);
    int line;
    if (!file || dwarf_lineno(row, &line) != 0 || line == 0) return "";
    return text_format("%s:%d", as_given(&unit, file), line);
}

const char *symbols_place(uintptr_t code) {
    static struct numbering codes;
    static const char **places;
    if (!image_contains(code)) return "";
    bool is_new;
    uint32_t number = numbering_intern(&codes, code, &is_new);
    if (is_new || !places) {
        places = resize(places, codes.count * sizeof *places);
        places[number] = find_place(code - (uintptr_t)image->base);
    }
    return places[number];
}
