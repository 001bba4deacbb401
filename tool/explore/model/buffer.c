#include "model/buffer.h"

#include "program/image.h"
#include "run/bounds.h"
#include "run/heap.h"
#include "run/memory.h"

/* The heap checks each access exactly, but nothing lies between the variables of a frame. */
static void check_whole(uintptr_t address, size_t size) {
    if (size <= 1 || heap_contains(address)) return;
    bounds_check_access(address, 1);
    bounds_check_reach(address, address, size);
}

/* Nothing can race with the read of a constant, such as a format. */
static bool is_constant(uintptr_t address) {
    return image_contains(address) && address < (uintptr_t)image->data.start;
}

void buffer_read(const void *address, size_t size) {
    check_whole((uintptr_t)address, size);
    if (!is_constant((uintptr_t)address)) memory_read(address, size);
}

void buffer_write(void *address, size_t size) {
    check_whole((uintptr_t)address, size);
    memory_write(address, size);
}

void *buffer_fill(void *to, const void *from, size_t size) {
    buffer_write(to, size);
    return memmove(to, from, size);
}

size_t buffer_read_prefix(const char *text, size_t limit) {
    size_t length = strnlen(text, limit);
    buffer_read(text, length < limit ? length + 1 : limit);
    return length;
}

size_t buffer_read_string(const char *text) {
    return buffer_read_prefix(text, PTRDIFF_MAX);
}
