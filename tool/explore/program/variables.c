/* Checks of bounds ask at every index, so the variables are read once into tables: one for the
 * static ones, and one for each function. A variable that has no one place in memory is left out.
 */
#include "program/variables.h"

#include "program/image.h"
#include "program/parts.h"
#include "support/numbering.h"
#include "support/system.h"

#include <dwarf.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

enum base { BASE_UNKNOWN, BASE_IMAGE, BASE_FRAME_TOP, BASE_FRAME_POINTER, BASE_STACK_POINTER };

struct declared {
    Dwarf_Die entry, scope;
    enum base base;
    uintptr_t offset;
    size_t size;
};

struct table {
    struct declared *variables;
    size_t count;
};

/* Null unless the attribute is a single operation. */
static Dwarf_Op *read_location(Dwarf_Die *entry, unsigned name, Dwarf_Attribute *attribute) {
    Dwarf_Op *operations;
    size_t count;
    if (dwarf_getlocation(dwarf_attr(entry, name, attribute), &operations, &count) != 0)
        return NULL;
    return count == 1 ? operations : NULL;
}

static enum base base_in_register(int number) {
    if (number == MACHINE_DWARF_FRAME_POINTER) return BASE_FRAME_POINTER;
    return number == MACHINE_DWARF_STACK_POINTER ? BASE_STACK_POINTER : BASE_UNKNOWN;
}

static enum base frame_base_of(Dwarf_Die *function) {
    Dwarf_Attribute attribute;
    const Dwarf_Op *base = read_location(function, DW_AT_frame_base, &attribute);
    if (!base) return BASE_UNKNOWN;
    if (base->atom == DW_OP_call_frame_cfa) return BASE_FRAME_TOP;
    return base_in_register(base->atom - DW_OP_reg0);
}

static enum base locate(Dwarf_Die *entry, enum base frame_base, uintptr_t *offset) {
    Dwarf_Attribute attribute, address;
    Dwarf_Op *location = read_location(entry, DW_AT_location, &attribute);
    if (!location) return BASE_UNKNOWN;
    *offset = location->number;
    switch (location->atom) {
    case DW_OP_addr: return BASE_IMAGE;
    case DW_OP_addrx:
        if (dwarf_getlocation_attr(&attribute, location, &address) != 0) return BASE_UNKNOWN;
        return dwarf_formaddr(&address, offset) == 0 ? BASE_IMAGE : BASE_UNKNOWN;
    case DW_OP_fbreg: return frame_base;
    default: return base_in_register(location->atom - DW_OP_breg0);
    }
}

/* Adds the variables in and below `scope`: the static ones if `frame_base` is BASE_IMAGE, else the
 * automatic ones. */
static void collect(struct table *table, Dwarf_Die *scope, enum base frame_base) {
    bool wants_static = frame_base == BASE_IMAGE;
    Dwarf_Die entry;
    for (int end = dwarf_child(scope, &entry); !end; end = dwarf_siblingof(&entry, &entry)) {
        int tag = dwarf_tag(&entry);
        bool is_block = tag == DW_TAG_lexical_block || tag == DW_TAG_inlined_subroutine;
        if (is_block || (wants_static && tag == DW_TAG_subprogram))
            collect(table, &entry, frame_base);
        if (tag != DW_TAG_variable && tag != DW_TAG_formal_parameter) continue;
        struct declared found = {entry, *scope, .size = parts_size(&entry)};
        found.base = locate(&entry, wants_static ? BASE_UNKNOWN : frame_base, &found.offset);
        bool is_wanted = found.base != BASE_UNKNOWN && (found.base == BASE_IMAGE) == wants_static;
        if (!is_wanted || found.size == 0 || !dwarf_diename(&entry)) continue;
        table->variables = resize(table->variables, (table->count + 1) * sizeof found);
        table->variables[table->count++] = found;
    }
}

static int by_offset(const void *one, const void *other) {
    const struct declared *first = one, *second = other;
    return (first->offset > second->offset) - (first->offset < second->offset);
}

static const struct table *statics(void) {
    static struct table table;
    static bool is_read;
    if (is_read) return &table;
    is_read = true;
    int saved_errno = errno;
    Dwarf_Die unit;
    for (Dwarf_CU *position = NULL; debug_next_unit(&position, &unit);)
        collect(&table, &unit, BASE_IMAGE);
    if (table.count > 0) qsort(table.variables, table.count, sizeof *table.variables, by_offset);
    errno = saved_errno;
    return &table;
}

static struct table read_locals(uintptr_t code) {
    struct table table = {0};
    Dwarf_Die unit, entry;
    if (!debug_unit_at(code, &unit)) return table;
    for (int end = dwarf_child(&unit, &entry); !end; end = dwarf_siblingof(&entry, &entry))
        if (dwarf_tag(&entry) == DW_TAG_subprogram && dwarf_haspc(&entry, code) > 0)
            collect(&table, &entry, frame_base_of(&entry));
    return table;
}

static const struct table *locals(uintptr_t code) {
    static struct numbering codes;
    static struct table *tables;
    bool is_new;
    uint32_t number = numbering_intern(&codes, code, &is_new);
    if (is_new || !tables) {
        int saved_errno = errno;
        tables = resize(tables, codes.count * sizeof *tables);
        tables[number] = read_locals(code - (uintptr_t)image->base);
        errno = saved_errno;
    }
    return &tables[number];
}

static bool holds(const struct declared *variable, uintptr_t base, uintptr_t address,
                  struct extent *extent) {
    *extent = (struct extent){base + variable->offset, variable->size, variable};
    return address - extent->start < extent->size;
}

static bool find_static(uintptr_t address, struct extent *extent) {
    const struct table *table = statics();
    uintptr_t base = (uintptr_t)image->base;
    size_t low = 0, high = table->count;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (base + table->variables[middle].offset <= address)
            low = middle + 1;
        else
            high = middle;
    }
    return low > 0 && holds(&table->variables[low - 1], base, address, extent);
}

bool variables_find_extent(const struct frame *frame, uintptr_t address, struct extent *extent) {
    if (!frame) return image_contains(address) && find_static(address, extent);
    const uintptr_t bases[] = {[BASE_FRAME_TOP] = frame->top,
                               [BASE_FRAME_POINTER] = frame->frame_pointer,
                               [BASE_STACK_POINTER] = frame->stack_pointer};
    const struct table *table = locals(frame->code);
    for (size_t i = 0; i < table->count; i++) {
        const struct declared *variable = &table->variables[i];
        if (holds(variable, bases[variable->base], address, extent)) return true;
    }
    return false;
}

bool variables_local(uintptr_t code, size_t number, struct local *local) {
    const struct table *table = locals(code);
    if (number >= table->count) return false;
    struct declared variable = table->variables[number];
    Dwarf_Attribute attribute;
    Dwarf_Die type;
    bool has_type =
        dwarf_formref_die(dwarf_attr_integrate(&variable.entry, DW_AT_type, &attribute), &type) &&
        dwarf_peel_type(&type, &type) == 0;
    int tag = has_type ? dwarf_tag(&type) : 0;
    *local = (struct local){(int)variable.offset, (int)variable.size,
                            tag == DW_TAG_base_type || tag == DW_TAG_pointer_type ||
                                tag == DW_TAG_enumeration_type};
    if (variable.base == BASE_FRAME_TOP) local->offset += 2 * (int)sizeof(void *);
    if (variable.base == BASE_STACK_POINTER) *local = (struct local){0};
    return true;
}

/* The lock of a shared variable goes by that variable's name. */
const char *variables_name(const struct extent *extent) {
    static const char prefix[] = "monc_lock_";
    Dwarf_Die entry = extent->declared->entry;
    const char *name = dwarf_diename(&entry);
    return strncmp(name, prefix, strlen(prefix)) == 0 ? name + strlen(prefix) : name;
}

bool variables_find(const struct frame *frame, uintptr_t address, struct variable *variable) {
    struct extent extent;
    if (!variables_find_extent(frame, address, &extent)) return false;
    Dwarf_Die entry = extent.declared->entry;
    *variable = parts_describe(variables_name(&extent), &entry, address - extent.start);
    return true;
}

bool variables_is_out_of_scope(const struct extent *extent, uintptr_t code) {
    Dwarf_Die scope = extent->declared->scope;
    if (dwarf_tag(&scope) != DW_TAG_lexical_block || !image_contains(code)) return false;
    bool has_code = dwarf_hasattr(&scope, DW_AT_low_pc) || dwarf_hasattr(&scope, DW_AT_ranges);
    return has_code && dwarf_haspc(&scope, code - (uintptr_t)image->base) == 0;
}
