/* The calls that -fsanitize=thread makes in place of atomic operations. Whatever order they ask
 * for, they are sequentially consistent here. */
#include "run/memory.h"
#include "run/narrate.h"
#include "run/scheduler.h"

typedef __int128 wide_value;

static void reach(const volatile void *address, size_t size, bool only_reads, wide_value operand,
                  wide_value expected) {
    uint64_t first = hash_mix((uint64_t)operand, (uint64_t)(operand >> 64));
    uint64_t second = hash_mix((uint64_t)expected, (uint64_t)(expected >> 64));
    scheduler_point(&(struct operation){.object = object_at(address),
                                        .only_reads = only_reads,
                                        .size = (unsigned char)size,
                                        .arguments = {first, second}});
}

/* NOLINTBEGIN(bugprone-macro-parentheses): the parameters are types */
#define DEFINE_UPDATE(bits, type, name, result)                                                    \
    type __tsan_atomic##bits##_##name(volatile type *address, type operand) {                      \
        reach(address, sizeof operand, false, operand, 0);                                         \
        type before = *address;                                                                    \
        unsigned __int128 old = (unsigned __int128)before;                                         \
        (void)old;                                                                                 \
        *address = (type)(result);                                                                 \
        narrate_change(address, (long long)before, (long long)*address);                           \
        return before;                                                                             \
    }

#define DEFINE_ATOMICS(bits, type)                                                                 \
    type __tsan_atomic##bits##_load(const volatile type *address) {                                \
        reach(address, sizeof *address, true, 0, 0);                                               \
        narrate_value(HAPPENING_READS, address, (long long)*address);                              \
        return *address;                                                                           \
    }                                                                                              \
    void __tsan_atomic##bits##_store(volatile type *address, type value) {                         \
        reach(address, sizeof value, false, value, 0);                                             \
        narrate_value(HAPPENING_WRITES, address, (long long)value);                                \
        *address = value;                                                                          \
    }                                                                                              \
    type __tsan_atomic##bits##_compare_exchange_val(volatile type *address, type expected,         \
                                                    type value) {                                  \
        reach(address, sizeof value, false, value, expected);                                      \
        type before = *address;                                                                    \
        if (before == expected) *address = value;                                                  \
        narrate_change(address, (long long)before, (long long)*address);                           \
        return before;                                                                             \
    }                                                                                              \
    int __tsan_atomic##bits##_compare_exchange_strong(volatile type *address, type *expected,      \
                                                      type value) {                                \
        memory_read(expected, sizeof value);                                                       \
        type wanted = *expected;                                                                   \
        type found = __tsan_atomic##bits##_compare_exchange_val(address, wanted, value);           \
        if (found == wanted) return true;                                                          \
        memory_write(expected, sizeof value);                                                      \
        *expected = found;                                                                         \
        return false;                                                                              \
    }                                                                                              \
    int __tsan_atomic##bits##_compare_exchange_weak(volatile type *address, type *expected,        \
                                                    type value) {                                  \
        return __tsan_atomic##bits##_compare_exchange_strong(address, expected, value);            \
    }                                                                                              \
    DEFINE_UPDATE(bits, type, exchange, operand)                                                   \
    DEFINE_UPDATE(bits, type, fetch_add, old + operand)                                            \
    DEFINE_UPDATE(bits, type, fetch_sub, old - operand)                                            \
    DEFINE_UPDATE(bits, type, fetch_and, (old) & operand)                                          \
    DEFINE_UPDATE(bits, type, fetch_or, old | operand)                                             \
    DEFINE_UPDATE(bits, type, fetch_xor, old ^ operand)                                            \
    DEFINE_UPDATE(bits, type, fetch_nand, ~(old & operand))
/* NOLINTEND(bugprone-macro-parentheses) */

DEFINE_ATOMICS(8, int8_t)
DEFINE_ATOMICS(16, int16_t)
DEFINE_ATOMICS(32, int32_t)
DEFINE_ATOMICS(64, int64_t)
DEFINE_ATOMICS(128, wide_value)

void __tsan_atomic_thread_fence(void) {
}

void __tsan_atomic_signal_fence(void) {
}
