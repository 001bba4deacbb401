/* Everything that is particular to x86-64: switching stacks, and seeing the program's calls. */
#ifndef EXPLORE_MACHINE_H
#define EXPLORE_MACHINE_H

#include <stdbool.h>
#include <stdint.h>

#define MAX_IMPORTS 1024

/* A thread as it calls out of the program. With the stack above `stack_pointer`, this is all that
 * it will need after the call. */
typedef struct Call {
    uintptr_t preserved[6];
    const uintptr_t *stack_pointer;
    uintptr_t import;
} Call;

/* The gate of import i fills machine_call, sets `*mark`, and jumps to `target`. */
typedef struct Gate {
    void *target;
    volatile unsigned char *mark;
} Gate;

extern Call machine_call;
extern Gate machine_gates[MAX_IMPORTS];

/* A hash of the places from which all calls have come, and so of the branches taken. */
extern uint64_t machine_trail;

void *machine_gate_address(int import);

/* An address within the call instruction. */
static inline uintptr_t machine_caller(const Call *call) {
    return *call->stack_pointer - 1;
}

/* The caller's frame pointer, which points to the one before it and the return address. */
static inline const uintptr_t *machine_frame(const Call *call) {
    return (const uintptr_t *)call->preserved[1];
}

/* Stands in for __fentry__, which runs before each function's prologue, and zeroes the coming
 * frame. Otherwise leftovers in its unused slots would make equal states look different. */
void machine_clear_frame(void);

/* A suspended fiber, which will call `start` on the stack that ends at `top`. */
void *machine_new_fiber(char *top, void (*start)(void));

/* Suspends the caller in `*from` and resumes `to`. */
void machine_switch(void **from, void *to);

/* Whether a relocation finds a thread-local variable without calling __tls_get_addr. */
bool machine_is_fixed_thread_local(uint32_t relocation_type);

/* Where the signal whose handler received `context` struck. */
uintptr_t machine_interrupted_code(const void *context);

#endif
