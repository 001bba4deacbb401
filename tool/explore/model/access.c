/* The calls that -fsanitize=thread puts before each ordinary load and store. */
#include "run/memory.h"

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

void __tsan_func_entry(void) {
}

void __tsan_func_exit(void) {
}
