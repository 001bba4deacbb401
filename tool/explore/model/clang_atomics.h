/* Included before each file that clang compiles for the explorer. Clang's instrumentation turns a
 * weak compare-and-swap into a strong one, so these macros make the call themselves. The later
 * arguments go through an initialiser, because a compound literal may hold commas. */
#pragma clang system_header

_Bool __tsan_atomic_compare_exchange(__SIZE_TYPE__, volatile void *, void *, const void *, _Bool,
                                     int, int);

#define __MONC_COMPARE_EXCHANGE(object, expected, fields, value, is_weak, ...)                     \
    __extension__({                                                                                \
        struct {                                                                                   \
            fields;                                                                                \
            int __order, __failure_order;                                                          \
        } __monc_rest = {__VA_ARGS__};                                                             \
        __tsan_atomic_compare_exchange(sizeof *(expected), (object), (void *)(expected),           \
                                       (const void *)value, is_weak, __monc_rest.__order,          \
                                       __monc_rest.__failure_order);                               \
    })

/* Clang pads an _Atomic struct to a power of two. Such a one keeps the strong form. */
#define __c11_atomic_compare_exchange_weak(object, expected, ...)                                  \
    __builtin_choose_expr(sizeof *(object) == sizeof *(expected),                                  \
                          __MONC_COMPARE_EXCHANGE(object, expected,                                \
                                                  __typeof__(*(expected)) __value,                 \
                                                  &__monc_rest.__value, 1, __VA_ARGS__),           \
                          __c11_atomic_compare_exchange_strong(object, expected, __VA_ARGS__))

#define __atomic_compare_exchange_n(object, expected, ...)                                         \
    __MONC_COMPARE_EXCHANGE(object, expected, __typeof__(*(object)) __value;                       \
                            _Bool __is_weak, &__monc_rest.__value, __monc_rest.__is_weak,          \
                            __VA_ARGS__)

#define __atomic_compare_exchange(object, expected, ...)                                           \
    __MONC_COMPARE_EXCHANGE(object, expected, const volatile void *__value;                        \
                            _Bool __is_weak, __monc_rest.__value, __monc_rest.__is_weak,           \
                            __VA_ARGS__)
