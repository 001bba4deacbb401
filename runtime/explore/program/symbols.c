#include "program/symbols.h"

#include "program/image.h"
#include "program/lines.h"
#include "program/variables.h"
#include "run/heap.h"
#include "run/thread.h"
#include "support/numbering.h"
#include "support/system.h"

const char *symbols_place(uintptr_t code) {
    static Numbering codes;
    static const char **places;
    if (!image_contains(code)) return "";
    bool is_new;
    uint32_t number = numbering_intern(&codes, code, &is_new);
    if (is_new || !places) {
        places = resize(places, codes.count * sizeof *places);
        places[number] = lines_find(code - (uintptr_t)image.base);
    }
    return places[number];
}

/* What has no name gets a number, in the order in which the story meets it. */
const char *symbols_name(uintptr_t address) {
    static Numbering nameless;
    Variable variable;
    if (variables_find(address, &variable)) return variable.name;
    bool is_new;
    uint32_t number = numbering_intern(&nameless, address, &is_new) + 1;
    const Thread *owner = thread_with_stack(address);
    if (owner) return text_format("object %u on the stack of thread %d", number, owner->id);
    return text_format("%sobject %u", heap_contains(address) ? "heap " : "", number);
}

const char *symbols_value(long long value) {
    uintptr_t address = (uintptr_t)value;
    if (!image_contains(address) && !heap_contains(address) && !thread_with_stack(address))
        return text_format("%lld", value);
    return text_format("a pointer to %s", symbols_name(address));
}

bool symbols_is_integer(uintptr_t address, size_t size) {
    Variable variable;
    return variables_find(address, &variable) && variable.integer_size == size;
}
