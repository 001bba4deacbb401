#include "run/bounds.h"

#include "program/facts.h"
#include "program/image.h"
#include "program/variables.h"
#include "run/arrays.h"
#include "run/frames.h"
#include "run/heap.h"
#include "run/run.h"
#include "support/system.h"

static _Noreturn void fail_outside(const char *name, size_t size) {
    run_fail(ENDING_CRASH, "goes outside %s, which has %zu byte%s", name, size,
             size == 1 ? "" : "s");
}

static RARE _Noreturn void fail_in_gap(uintptr_t address) {
    while (facts_touch_gap(address, 1)) address--;
    struct extent variable;
    if (variables_find_extent(NULL, address, &variable))
        fail_outside(variables_name(&variable), variable.size);
    run_fail(ENDING_CRASH, "goes outside a static variable or a string literal");
}

INLINE void bounds_check_access(uintptr_t address, size_t size) {
    const struct thread *owner;
    if (image_contains(address)) {
        if (facts_touch_gap(address, size)) fail_in_gap(address);
    } else if (heap_contains(address)) {
        heap_check_access(address, size);
    } else if ((owner = thread_with_stack(address))) {
        frames_check_access(owner, address);
    }
}

static bool find_variable(const struct thread *owner, uintptr_t address, struct extent *variable) {
    if (!owner) return variables_find_extent(NULL, address, variable);
    const struct frame *frame = frames_find(owner, address);
    return frame && variables_find_extent(frame, address, variable);
}

void bounds_check_reach(uintptr_t origin, uintptr_t address, size_t size) {
    if (heap_contains(origin)) {
        heap_check_reach(origin, address, size);
        return;
    }
    struct extent variable;
    const struct thread *owner = thread_with_stack(origin);
    const struct array *array = owner ? arrays_find(owner, origin) : NULL;
    if (array)
        variable = (struct extent){.start = array->start, .size = array->size};
    else if (!find_variable(owner, origin, &variable))
        return;
    /* On a stack, the start of one variable may also be the end of another. */
    if (address < origin && origin == variable.start && !image_contains(origin)) return;
    size_t offset = address - variable.start;
    if (offset > variable.size || size > variable.size - offset)
        fail_outside(array ? array->name : variables_name(&variable), variable.size);
}
