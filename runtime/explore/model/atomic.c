/* The calls that -fsanitize=thread makes in place of atomic operations. Whatever order they ask
 * for, they are sequentially consistent here. */
#include "run/memory.h"
#include "run/narrate.h"
#include "run/scheduler.h"

typedef __int128 Value;

static void reach(const volatile void *address, size_t size, bool only_reads, Value operand,
                  Value expected) {
    uint64_t first = hash_mix((uint64_t)operand, (uint64_t)(operand >> 64));
    uint64_t second = hash_mix((uint64_t)expected, (uint64_t)(expected >> 64));
    scheduler_point(&(Operation){.object = object_at(address),
                                 .only_reads = only_reads,
                                 .size = (unsigned char)size,
                                 .arguments = {first, second}});
}

/* NOLINTBEGIN(bugprone-macro-parentheses): the parameters are types */
#define DEFINE_UPDATE(bits, Type, name, result)                                                    \
    Type __tsan_atomic##bits##_##name(volatile Type *address, Type operand) {                      \
        reach(address, sizeof operand, false, operand, 0);                                         \
        Type before = *address;                                                                    \
        unsigned __int128 old = (unsigned __int128)before;                                         \
        (void)old;                                                                                 \
        *address = (Type)(result);                                                                 \
        narrate_change(address, (long long)before, (long long)*address);                           \
        return before;                                                                             \
    }

#define DEFINE_ATOMICS(bits, Type)                                                                 \
    Type __tsan_atomic##bits##_load(const volatile Type *address) {                                \
        reach(address, sizeof *address, true, 0, 0);                                               \
        narrate_value(HAPPENING_READS, address, (long long)*address);                              \
        return *address;                                                                           \
    }                                                                                              \
    void __tsan_atomic##bits##_store(volatile Type *address, Type value) {                         \
        reach(address, sizeof value, false, value, 0);                                             \
        narrate_value(HAPPENING_WRITES, address, (long long)value);                                \
        *address = value;                                                                          \
    }                                                                                              \
    Type __tsan_atomic##bits##_compare_exchange_val(volatile Type *address, Type expected,         \
                                                    Type value) {                                  \
        reach(address, sizeof value, false, value, expected);                                      \
        Type before = *address;                                                                    \
        if (before == expected) *address = value;                                                  \
        narrate_change(address, (long long)before, (long long)*address);                           \
        return before;                                                                             \
    }                                                                                              \
    int __tsan_atomic##bits##_compare_exchange_strong(volatile Type *address, Type *expected,      \
                                                      Type value) {                                \
        memory_read(expected, sizeof value);                                                       \
        Type wanted = *expected;                                                                   \
        Type found = __tsan_atomic##bits##_compare_exchange_val(address, wanted, value);           \
        if (found == wanted) return true;                                                          \
        memory_write(expected, sizeof value);                                                      \
        *expected = found;                                                                         \
        return false;                                                                              \
    }                                                                                              \
    int __tsan_atomic##bits##_compare_exchange_weak(volatile Type *address, Type *expected,        \
                                                    Type value) {                                  \
        return __tsan_atomic##bits##_compare_exchange_strong(address, expected, value);            \
    }                                                                                              \
    DEFINE_UPDATE(bits, Type, exchange, operand)                                                   \
    DEFINE_UPDATE(bits, Type, fetch_add, old + operand)                                            \
    DEFINE_UPDATE(bits, Type, fetch_sub, old - operand)                                            \
    DEFINE_UPDATE(bits, Type, fetch_and, (old) & operand)                                          \
    DEFINE_UPDATE(bits, Type, fetch_or, old | operand)                                             \
    DEFINE_UPDATE(bits, Type, fetch_xor, old ^ operand)                                            \
    DEFINE_UPDATE(bits, Type, fetch_nand, ~(old & operand))
/* NOLINTEND(bugprone-macro-parentheses) */

DEFINE_ATOMICS(8, int8_t)
DEFINE_ATOMICS(16, int16_t)
DEFINE_ATOMICS(32, int32_t)
DEFINE_ATOMICS(64, int64_t)
DEFINE_ATOMICS(128, Value)

void __tsan_atomic_thread_fence(void) {
}

void __tsan_atomic_signal_fence(void) {
}
