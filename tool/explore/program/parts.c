#include "program/parts.h"

#include "support/system.h"

#include <dwarf.h>
#include <stdio.h>
#include <string.h>

struct part {
    char name[256];
    Dwarf_Die type;
    size_t offset; /* of the address within it */
};

#define APPEND(part, ...)                                                                          \
    snprintf((part)->name + strlen((part)->name), sizeof(part)->name - strlen((part)->name),       \
             __VA_ARGS__)

/* Looks through typedefs and qualifiers. */
static bool type_of(Dwarf_Die *entry, Dwarf_Die *type) {
    Dwarf_Attribute attribute;
    return dwarf_formref_die(dwarf_attr_integrate(entry, DW_AT_type, &attribute), type) &&
           dwarf_peel_type(type, type) == 0;
}

static size_t size_of(Dwarf_Die *type) {
    Dwarf_Word size;
    return dwarf_aggregate_size(type, &size) == 0 ? size : 0;
}

size_t parts_size(Dwarf_Die *entry) {
    Dwarf_Die type;
    return type_of(entry, &type) ? size_of(&type) : 0;
}

static bool enter_element(struct part *part) {
    size_t stride = size_of(&part->type);
    Dwarf_Die dimension;
    if (stride == 0 || dwarf_child(&part->type, &dimension) != 0) return false;
    do {
        uint64_t last = debug_number(&dimension, DW_AT_upper_bound, 0);
        stride /= debug_number(&dimension, DW_AT_count, last + 1);
        APPEND(part, "[%zu]", part->offset / stride);
        part->offset %= stride;
    } while (dwarf_siblingof(&dimension, &dimension) == 0);
    return type_of(&part->type, &part->type);
}

/* The insides of the system's types, and of the runtime's, are not the user's words. */
static bool is_hidden(const char *name) {
    return name && (strncmp(name, "__", 2) == 0 || strcmp(name, "monc_lock") == 0);
}

static bool enter_member(struct part *part) {
    const char *type = dwarf_diename(&part->type);
    if (type && strcmp(type, "monc_monitor") == 0) return false;
    Dwarf_Die member;
    for (int end = dwarf_child(&part->type, &member); !end;
         end = dwarf_siblingof(&member, &member)) {
        if (dwarf_tag(&member) != DW_TAG_member || dwarf_hasattr(&member, DW_AT_bit_size)) continue;
        size_t offset = part->offset - debug_number(&member, DW_AT_data_member_location, 0);
        if (offset >= parts_size(&member)) continue;
        const char *name = dwarf_diename(&member);
        if (is_hidden(name)) return false;
        if (name && strcmp(name, "monc_data") != 0) APPEND(part, ".%s", name);
        part->offset = offset;
        return type_of(&member, &part->type);
    }
    return false;
}

static bool enter_part(struct part *part) {
    switch (dwarf_tag(&part->type)) {
    case DW_TAG_array_type: return enter_element(part);
    case DW_TAG_structure_type: return enter_member(part);
    default: return false;
    }
}

static bool is_integer(Dwarf_Die *type) {
    if (size_of(type) > sizeof(long long)) return false;
    if (dwarf_tag(type) == DW_TAG_enumeration_type) return true;
    return dwarf_tag(type) == DW_TAG_base_type &&
           debug_number(type, DW_AT_encoding, 0) != DW_ATE_float;
}

struct variable parts_describe(const char *name, Dwarf_Die *variable, size_t offset) {
    struct part part = {.offset = offset};
    if (!type_of(variable, &part.type)) return (struct variable){name, 0};
    APPEND(&part, "%s", name);
    while (enter_part(&part)) continue;
    return (struct variable){text_format("%s", part.name),
                             is_integer(&part.type) ? size_of(&part.type) : 0};
}
