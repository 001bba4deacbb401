/* Found before gcc's own header, whose atomic_init is an atomic store. C11 lets it race. */
#pragma GCC system_header

#include_next <stdatomic.h>

void *monc_explore_access(const volatile void *, unsigned long, unsigned long, int);

#undef atomic_init
#define atomic_init(object, ...)                                                                   \
    atomic_store_explicit(                                                                         \
        (__typeof__(&*(object)))monc_explore_access((object), 0, sizeof *(object), 1),             \
        (__VA_ARGS__), __ATOMIC_RELAXED)
