/* One atomic operation, of any size and memory order. atomic_calls.c turns the calls that compilers
 * make into these. */
#ifndef MONC_EXPLORE_MODEL_ATOMIC_H
#define MONC_EXPLORE_MODEL_ATOMIC_H

#include <stdbool.h>
#include <stddef.h>

/* Without a limit, a loop that counts its tries would have no last run. */
enum { MAX_SPURIOUS_FAILURES = 8 };

enum atomic_kind {
    ATOMIC_LOAD,
    ATOMIC_STORE,
    ATOMIC_EXCHANGE,
    ATOMIC_COMPARE_STRONG,
    ATOMIC_COMPARE_WEAK,
    /* These take integers of up to 16 bytes. */
    ATOMIC_ADD,
    ATOMIC_SUB,
    ATOMIC_AND,
    ATOMIC_OR,
    ATOMIC_XOR,
    ATOMIC_NAND
};

struct atomic_operation {
    enum atomic_kind kind;
    const volatile void *address;
    size_t size;
    int order, failure_order; /* __ATOMIC_RELAXED and so on */
    const void *operand;      /* null for a load */
    const void *expected;     /* null but for a comparison */
    void *found;              /* receives the value read; null for a store */
    const void *destination;  /* where in the program that will go, if not into a register */
};

/* Returns whether it wrote. */
bool atomic_perform(const struct atomic_operation *operation);

void atomic_fence(int order);

#endif
