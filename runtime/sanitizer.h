/* ThreadSanitizer does not see the atomics of a library that was built without it, and Helgrind
 * and DRD understand no atomics at all. These tell whichever is present the order that the runtime
 * imposes. */
#ifndef MONC_SANITIZER_H
#define MONC_SANITIZER_H

#include <stdbool.h>
#include <stddef.h>

void __tsan_acquire(void *address) __attribute__((weak));
void __tsan_release(void *address) __attribute__((weak));

#pragma GCC visibility push(hidden)

/* Whether Helgrind or DRD runs the program, once monc_find_valgrind has been called. */
extern bool monc_under_valgrind;
void monc_find_valgrind(void);
void monc_valgrind_acquire(const void *address);
void monc_valgrind_release(const void *address);
void monc_valgrind_ignore(const void *address, size_t size);
void monc_valgrind_hush(bool is_hushed);

#pragma GCC visibility pop

static inline bool sanitizer_is_present(void) {
    return __builtin_expect(__tsan_acquire != 0, 0);
}

static inline void sanitizer_acquire(void *address) {
    if (sanitizer_is_present()) __tsan_acquire(address);
    if (monc_under_valgrind) monc_valgrind_acquire(address);
}

static inline void sanitizer_release(void *address) {
    if (sanitizer_is_present()) __tsan_release(address);
    if (monc_under_valgrind) monc_valgrind_release(address);
}

/* For the runtime's own memory, where threads meet by atomics. */
static inline void sanitizer_ignore(const void *address, size_t size) {
    if (monc_under_valgrind) monc_valgrind_ignore(address, size);
}

/* Brackets a call in which the C library synchronises in ways that Valgrind does not see. */
static inline void sanitizer_hush(bool is_hushed) {
    if (monc_under_valgrind) monc_valgrind_hush(is_hushed);
}

#endif
