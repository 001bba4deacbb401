#include "run/names.h"

#include "program/image.h"
#include "program/variables.h"
#include "run/frames.h"
#include "run/heap.h"
#include "run/thread.h"
#include "support/numbering.h"
#include "support/system.h"

static bool find_variable(uintptr_t address, struct variable *variable) {
    const struct thread *owner = thread_with_stack(address);
    if (!owner) return variables_find_static(address, variable);
    const struct frame *frame = frames_find(owner, address);
    return frame && variables_find(frame, address, variable);
}

/* What has no name gets a number, in the order in which the story meets it. */
const char *names_of_address(uintptr_t address) {
    static struct numbering nameless;
    struct variable variable;
    if (find_variable(address, &variable)) return variable.name;
    bool is_new;
    uint32_t number = numbering_intern(&nameless, address, &is_new) + 1;
    const struct thread *owner = thread_with_stack(address);
    if (owner) return text_format("object %u on the stack of thread %d", number, owner->id);
    return text_format("%sobject %u", heap_contains(address) ? "heap " : "", number);
}

const char *names_of_value(long long value) {
    uintptr_t address = (uintptr_t)value;
    if (!image_contains(address) && !heap_contains(address) && !thread_with_stack(address))
        return text_format("%lld", value);
    return text_format("a pointer to %s", names_of_address(address));
}

bool names_is_integer(uintptr_t address, size_t size) {
    struct variable variable;
    return find_variable(address, &variable) && variable.integer_size == size;
}
