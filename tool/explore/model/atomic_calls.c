/* The calls that stand for atomic operations: those of -fsanitize=thread, and those of libatomic,
 * to which compilers leave the sizes that the processor lacks. */
#include "model/atomic.h"
#include "run/memory.h"

#define PERFORM(what, ...)                                                                         \
    atomic_perform(&(struct atomic_operation){                                                     \
        .kind = (what), .address = address, .order = order, __VA_ARGS__})

static bool compare_exchange(enum atomic_kind kind, size_t size, volatile void *address,
                             void *expected, const void *value, int order, int failure_order) {
    unsigned char wanted[size], found[size];
    memory_read(expected, size);
    memcpy(wanted, expected, size);
    if (PERFORM(kind, .size = size, .failure_order = failure_order, .operand = value,
                .expected = wanted, .found = found, .destination = expected))
        return true;
    memory_write(expected, size);
    memcpy(expected, found, size);
    return false;
}

/* NOLINTBEGIN(bugprone-macro-parentheses): the parameters are types */
#define DEFINE_UPDATE(bits, bytes, type, name, kind)                                               \
    type __tsan_atomic##bits##_##name(volatile type *address, type operand, int order) {           \
        type found;                                                                                \
        PERFORM(kind, .size = bytes, .operand = &operand, .found = &found);                        \
        return found;                                                                              \
    }                                                                                              \
    ALIAS(model___atomic_##name##_##bytes, __tsan_atomic##bits##_##name)

#define DEFINE_COMPARISON(bits, bytes, type, strength, kind)                                       \
    int __tsan_atomic##bits##_compare_exchange_##strength(                                         \
        volatile type *address, type *expected, type value, int order, int failure_order) {        \
        return compare_exchange(kind, bytes, address, expected, &value, order, failure_order);     \
    }

#define ALIAS(name, target) __typeof__(target) name __attribute__((alias(#target)));

#define DEFINE_ATOMICS(bits, bytes, type)                                                          \
    type __tsan_atomic##bits##_load(const volatile type *address, int order) {                     \
        type found;                                                                                \
        PERFORM(ATOMIC_LOAD, .size = bytes, .found = &found);                                      \
        return found;                                                                              \
    }                                                                                              \
    void __tsan_atomic##bits##_store(volatile type *address, type value, int order) {              \
        PERFORM(ATOMIC_STORE, .size = bytes, .operand = &value);                                   \
    }                                                                                              \
    type __tsan_atomic##bits##_compare_exchange_val(volatile type *address, type expected,         \
                                                    type value, int order, int failure_order) {    \
        type found;                                                                                \
        PERFORM(ATOMIC_COMPARE_STRONG, .size = bytes, .failure_order = failure_order,              \
                .operand = &value, .expected = &expected, .found = &found);                        \
        return found;                                                                              \
    }                                                                                              \
    DEFINE_COMPARISON(bits, bytes, type, strong, ATOMIC_COMPARE_STRONG)                            \
    DEFINE_COMPARISON(bits, bytes, type, weak, ATOMIC_COMPARE_WEAK)                                \
    ALIAS(model___atomic_load_##bytes, __tsan_atomic##bits##_load)                                 \
    ALIAS(model___atomic_store_##bytes, __tsan_atomic##bits##_store)                               \
    ALIAS(model___atomic_compare_exchange_##bytes, __tsan_atomic##bits##_compare_exchange_strong)  \
    DEFINE_UPDATE(bits, bytes, type, exchange, ATOMIC_EXCHANGE)                                    \
    DEFINE_UPDATE(bits, bytes, type, fetch_add, ATOMIC_ADD)                                        \
    DEFINE_UPDATE(bits, bytes, type, fetch_sub, ATOMIC_SUB)                                        \
    DEFINE_UPDATE(bits, bytes, type, fetch_and, ATOMIC_AND)                                        \
    DEFINE_UPDATE(bits, bytes, type, fetch_or, ATOMIC_OR)                                          \
    DEFINE_UPDATE(bits, bytes, type, fetch_xor, ATOMIC_XOR)                                        \
    DEFINE_UPDATE(bits, bytes, type, fetch_nand, ATOMIC_NAND)
/* NOLINTEND(bugprone-macro-parentheses) */

DEFINE_ATOMICS(8, 1, uint8_t)
DEFINE_ATOMICS(16, 2, uint16_t)
DEFINE_ATOMICS(32, 4, uint32_t)
DEFINE_ATOMICS(64, 8, uint64_t)
DEFINE_ATOMICS(128, 16, unsigned __int128)

void __tsan_atomic_thread_fence(int order) {
    atomic_fence(order);
}

void __tsan_atomic_signal_fence(void) {
}

/* ---- Values of any size, which are passed through memory ---- */

static void transfer(enum atomic_kind kind, size_t size, const volatile void *address,
                     const void *value, void *result, int order) {
    unsigned char operand[size], found[size];
    if (value) {
        memory_read(value, size);
        memcpy(operand, value, size);
    }
    PERFORM(kind, .size = size, .operand = value ? operand : NULL, .found = result ? found : NULL,
            .destination = result);
    if (!result) return;
    memory_write(result, size);
    memcpy(result, found, size);
}

void model___atomic_load(size_t size, const volatile void *address, void *result, int order) {
    transfer(ATOMIC_LOAD, size, address, NULL, result, order);
}

void model___atomic_store(size_t size, volatile void *address, const void *value, int order) {
    transfer(ATOMIC_STORE, size, address, value, NULL, order);
}

void model___atomic_exchange(size_t size, volatile void *address, const void *value, void *result,
                             int order) {
    transfer(ATOMIC_EXCHANGE, size, address, value, result, order);
}

/* See clang_atomics.h. */
bool __tsan_atomic_compare_exchange(size_t size, volatile void *address, void *expected,
                                    const void *value, bool is_weak, int order, int failure_order) {
    unsigned char operand[size];
    memory_read(value, size);
    memcpy(operand, value, size);
    return compare_exchange(is_weak ? ATOMIC_COMPARE_WEAK : ATOMIC_COMPARE_STRONG, size, address,
                            expected, operand, order, failure_order);
}

/* libatomic is not told whether a comparison is weak, and its own never fails spuriously. */
bool model___atomic_compare_exchange(size_t size, volatile void *address, void *expected,
                                     const void *value, int order, int failure_order) {
    return __tsan_atomic_compare_exchange(size, address, expected, value, false, order,
                                          failure_order);
}

bool model___atomic_is_lock_free(size_t size, const volatile void *address) {
    bool is_power_of_two = (size & (size - 1)) == 0;
    return size <= sizeof(uint64_t) && is_power_of_two && ((uintptr_t)address & (size - 1)) == 0;
}

/* gcc calls this after arithmetic on an atomic floating-point number. The threads share one set of
 * floating-point flags here, so those have no meaning. */
void model___atomic_feraiseexcept(void) {
}
