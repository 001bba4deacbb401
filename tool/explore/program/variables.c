#include "program/variables.h"

#include "program/dwarf.h"
#include "program/image.h"
#include "support/system.h"

#include <stdio.h>
#include <string.h>

#define FOR_EACH_BELOW(entry, parent)                                                              \
    for (const struct dwarf_entry *(entry) = (parent) + 1; (entry)->depth > (parent)->depth;       \
         (entry)++)

/* A part of a variable. */
struct part {
    char name[256];
    const struct dwarf_entry *type;
    uint64_t offset; /* of the address within it */
};

static bool is_alias(const struct dwarf_entry *type) {
    return type->type && type->tag != TAG_ARRAY && type->tag != TAG_POINTER &&
           type->tag != TAG_ENUMERATION;
}

/* Looks through typedefs and qualifiers. */
static const struct dwarf_entry *type_of(const struct dwarf_entry *entry) {
    const struct dwarf_entry *type = dwarf_entry_at(entry->type);
    while (type && is_alias(type)) type = dwarf_entry_at(type->type);
    return type;
}

static uint64_t size_of(const struct dwarf_entry *type) {
    if (!type) return 0;
    if (type->tag == TAG_POINTER) return sizeof(void *);
    if (type->tag != TAG_ARRAY) return type->size;
    uint64_t size = size_of(type_of(type));
    FOR_EACH_BELOW(dimension, type) size *= dimension->count;
    return size;
}

#define APPEND(part, ...)                                                                          \
    snprintf((part)->name + strlen((part)->name), sizeof(part)->name - strlen((part)->name),       \
             __VA_ARGS__)

static bool enter_element(struct part *part) {
    uint64_t stride = size_of(part->type);
    if (stride == 0) return false;
    FOR_EACH_BELOW(dimension, part->type) {
        stride /= dimension->count;
        APPEND(part, "[%llu]", (unsigned long long)(part->offset / stride));
        part->offset %= stride;
    }
    part->type = type_of(part->type);
    return true;
}

/* The insides of the system's types, and of the runtime's, are not the user's words. */
static bool is_hidden(const char *name) {
    return name && (strncmp(name, "__", 2) == 0 || strcmp(name, "monc_lock") == 0);
}

static bool enter_member(struct part *part) {
    FOR_EACH_BELOW(member, part->type) {
        if (member->tag != TAG_MEMBER || member->depth != part->type->depth + 1 ||
            member->has_bits || part->offset - member->address >= size_of(type_of(member)))
            continue;
        if (is_hidden(member->name)) return false;
        if (member->name && strcmp(member->name, "monc_data") != 0)
            APPEND(part, ".%s", member->name);
        part->offset -= member->address;
        part->type = type_of(member);
        return true;
    }
    return false;
}

static bool enter_part(struct part *part) {
    if (!part->type) return false;
    if (part->type->tag == TAG_ARRAY) return enter_element(part);
    return part->type->tag == TAG_STRUCT && enter_member(part);
}

static bool is_integer(const struct dwarf_entry *type) {
    if (!type || type->size > sizeof(long long)) return false;
    return type->tag == TAG_ENUMERATION ||
           (type->tag == TAG_BASE_TYPE && type->encoding != ENCODING_FLOAT);
}

/* The lock of a shared variable goes by that variable's name. */
static const char *as_declared(const char *name) {
    static const char prefix[] = "monc_lock_";
    return strncmp(name, prefix, strlen(prefix)) == 0 ? name + strlen(prefix) : name;
}

static bool describe(const struct dwarf_entry *entry, uint64_t offset, struct variable *variable) {
    const struct dwarf_entry *declaration = dwarf_entry_at(entry->specification);
    if (!declaration) declaration = entry;
    struct part part = {.type = type_of(entry->type ? entry : declaration), .offset = offset};
    if (!declaration->name || offset >= size_of(part.type)) return false;
    APPEND(&part, "%s", as_declared(declaration->name));
    while (enter_part(&part)) continue;
    variable->name = text_format("%s", part.name);
    variable->integer_size = is_integer(part.type) ? part.type->size : 0;
    return true;
}

static const struct dwarf_entry *function_at(uintptr_t code) {
    for (const struct dwarf_entry *entry = dwarf_entries(); entry->tag; entry++)
        if (entry->tag == TAG_FUNCTION &&
            code - (uintptr_t)image->base - entry->address < entry->size)
            return entry;
    return NULL;
}

static bool find_in_frame(uintptr_t code, const uintptr_t *frame, uintptr_t address,
                          struct variable *variable) {
    const struct dwarf_entry *function = function_at(code);
    if (!function) return false;
    uintptr_t base = (uintptr_t)(function->frame_is_above_call ? frame + 2 : frame);
    FOR_EACH_BELOW(local, function) {
        if (local->location == LOCATION_FRAME &&
            describe(local, address - (base + local->address), variable))
            return true;
    }
    return false;
}

/* Walks the chain of frame pointers, as far as it stays in the program and on this stack. */
bool variables_find_on_stack(const struct call *call, const char *stack_top, uintptr_t address,
                             struct variable *variable) {
    const uintptr_t *below = call->stack_pointer, *frame = machine_frame(call);
    for (uintptr_t code = machine_caller(call);
         image_contains(code) && frame > below && (const char *)(frame + 2) <= stack_top;
         below = frame, code = frame[1] - 1, frame = (const uintptr_t *)frame[0])
        if (find_in_frame(code, frame, address, variable)) return true;
    return false;
}

bool variables_find_static(uintptr_t address, struct variable *variable) {
    for (const struct dwarf_entry *entry = dwarf_entries(); image_contains(address) && entry->tag;
         entry++)
        if (entry->location == LOCATION_STATIC &&
            describe(entry, address - (uintptr_t)image->base - entry->address, variable))
            return true;
    return false;
}
