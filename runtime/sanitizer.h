/* ThreadSanitizer does not see the atomics of a library that was built without it. These tell it
 * the order that they impose, when it is linked in. */
#ifndef MONC_SANITIZER_H
#define MONC_SANITIZER_H

#include <stdbool.h>

void __tsan_acquire(void *address) __attribute__((weak));
void __tsan_release(void *address) __attribute__((weak));

static inline bool sanitizer_is_present(void) {
    return __builtin_expect(__tsan_acquire != 0, 0);
}

static inline void sanitizer_acquire(void *address) {
    if (sanitizer_is_present()) __tsan_acquire(address);
}

static inline void sanitizer_release(void *address) {
    if (sanitizer_is_present()) __tsan_release(address);
}

#endif
