/* Everything that is particular to x86-64: switching stacks, and seeing the program's calls. */
#ifndef MONC_EXPLORE_PROGRAM_MACHINE_H
#define MONC_EXPLORE_PROGRAM_MACHINE_H

#include <stdbool.h>
#include <stdint.h>

#define MAX_IMPORTS 1024

/* A thread as it calls out of the program. With the stack above `stack_pointer`, this is all that
 * it will need after the call. */
struct call {
    uintptr_t preserved[6];
    const uintptr_t *stack_pointer;
    uintptr_t import;
};

/* The gate of import i fills machine_call, sets `*mark`, and jumps to `target`. */
struct gate {
    void *target;
    volatile unsigned char *mark;
};

/* The latest call out of the program. The gates write it. */
extern struct call machine_call;

/* A hash of the places from which all calls have come, and so of the branches taken. */
uint64_t machine_trail(void);
void machine_reset_trail(void);

void machine_set_gate(int import, struct gate gate);
void *machine_gate_address(int import);

/* An address within the call instruction. */
static inline uintptr_t machine_caller(const struct call *call) {
    return *call->stack_pointer - 1;
}

/* The caller's frame pointer, which points to the one before it and the return address. */
static inline const uintptr_t *machine_frame(const struct call *call) {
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
