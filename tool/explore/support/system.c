#include "support/system.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <time.h>
#include <unistd.h>

void die(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    /* The stream called stderr may be the program's. */
    dprintf(STDERR_FILENO, "monc: error: ");
    vdprintf(STDERR_FILENO, format, arguments);
    dprintf(STDERR_FILENO, "\n");
    va_end(arguments);
    _exit(STATUS_ERROR);
}

static void *map(size_t size, int sharing) {
    void *memory =
        mmap(NULL, size, PROT_READ | PROT_WRITE, sharing | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    if (memory == MAP_FAILED)
        die("cannot reserve %zu MiB of address space: %s", size >> 20, strerror(errno));
    /* Huge pages would make each sparsely used area cost megabytes. */
    madvise(memory, size, MADV_NOHUGEPAGE);
    return memory;
}

void *reserve(size_t size) {
    return map(size, MAP_PRIVATE);
}

bool reserve_at(void *address, size_t size) {
    int flags = MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE | MAP_FIXED_NOREPLACE;
    if (mmap(address, size, PROT_READ | PROT_WRITE, flags, -1, 0) != address) return false;
    madvise(address, size, MADV_NOHUGEPAGE);
    return true;
}

void *reserve_shared(size_t size) {
    return map(size, MAP_SHARED);
}

void *resize(void *block, size_t size) {
    void *resized = realloc(block, size);
    if (!resized) die("out of memory");
    return resized;
}

char *text_format(const char *format, ...) {
    va_list arguments;
    char *text;
    va_start(arguments, format);
    if (vasprintf(&text, format, arguments) < 0) die("out of memory");
    va_end(arguments);
    return text;
}

char *read_all(int descriptor, size_t *size) {
    size_t capacity = 4096;
    char *bytes = resize(NULL, capacity);
    ssize_t count;
    *size = 0;
    while ((count = read(descriptor, bytes + *size, capacity - *size - 1)) > 0) {
        *size += (size_t)count;
        if (*size + 1 == capacity) bytes = resize(bytes, capacity *= 2);
    }
    bytes[*size] = '\0';
    return bytes;
}

double seconds_now(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}
