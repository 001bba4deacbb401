/* The calls that -fsanitize=thread puts before each ordinary load and store and around each
 * function, and those that instrument/rewrite.c adds. */
#include "model/allocation.h"
#include "program/facts.h"
#include "run/arrays.h"
#include "run/bounds.h"
#include "run/frames.h"
#include "run/memory.h"
#include "run/run.h"
#include "run/thread.h"

#define DEFINE_ACCESS(name, size, kind)                                                            \
    void __tsan_##name##size(const void *address) {                                                \
        memory_access_scalar(address, size, kind);                                                 \
    }

#define DEFINE_ACCESSES(size)                                                                      \
    DEFINE_ACCESS(read, size, ACCESS_READ)                                                         \
    DEFINE_ACCESS(write, size, ACCESS_WRITE)                                                       \
    DEFINE_ACCESS(unaligned_read, size, ACCESS_READ)                                               \
    DEFINE_ACCESS(unaligned_write, size, ACCESS_WRITE)

DEFINE_ACCESSES(1)
DEFINE_ACCESSES(2)
DEFINE_ACCESSES(4)
DEFINE_ACCESSES(8)
DEFINE_ACCESSES(16)

void __tsan_read_range(const void *address, size_t size) {
    memory_read(address, size);
}

void __tsan_write_range(void *address, size_t size) {
    memory_write(address, size);
}

void __tsan_init(void) {
}

void __tsan_func_entry(const void *return_address) {
    frames_enter((uintptr_t)return_address - 1);
}

void __tsan_func_exit(void) {
    frames_leave();
}

long monc_explore_index(long index, unsigned long count, int may_be_end) {
    if ((unsigned long)index >= count + (unsigned long)may_be_end)
        run_fail(ENDING_CRASH, "uses the index %ld, out of bounds in an array of %lu", index,
                 count);
    return index;
}

void *monc_explore_element(char *pointer, long index, unsigned long size, int may_be_end) {
    uintptr_t element = (uintptr_t)pointer + (uintptr_t)index * size;
    /* The last struct in a block may be cut short, if the rest of it is never used. */
    bounds_check_reach((uintptr_t)pointer, element, size > 0 && !may_be_end);
    return (void *)element;
}

void *monc_explore_access(char *object, unsigned long offset, unsigned long size, int is_write) {
    if (is_write)
        memory_write(object + offset, size);
    else
        memory_read(object + offset, size);
    return object;
}

void *monc_explore_begin_array(void *start, unsigned long size, const char *name) {
    arrays_add((struct array){(uintptr_t)start, size, name});
    return start;
}

void monc_explore_end_array(void *const *start) {
    arrays_drop_below(self, (uintptr_t)*start + 1);
}

void *monc_explore_returned(void *pointer) {
    return (void *)frames_outlive((uintptr_t)pointer);
}

int monc_explore_land(int result) {
    frames_land();
    arrays_drop_below(self, (uintptr_t)machine_call.stack_pointer);
    return result;
}

void monc_explore_spoil(void *variable, unsigned long size) {
    memset(variable, JUNK, size);
}

void monc_explore_idle(void) {
    self->next_input_is_idle = true;
}

void monc_explore_assembly(void) {
    facts_note_assembly(machine_caller(&machine_call));
}
