/* Everything that is particular to a processor: switching stacks, and seeing the program's calls.
 * machine_x86_64.c and machine_aarch64.c hold the assembly. */
#ifndef MONC_EXPLORE_PROGRAM_MACHINE_H
#define MONC_EXPLORE_PROGRAM_MACHINE_H

#include <stdbool.h>
#include <stdint.h>

#define MAX_IMPORTS 1024

#if defined __x86_64__
enum {
    MACHINE_PRESERVED = 6,     /* rbx, rbp, r12 to r15 */
    MACHINE_FRAME_POINTER = 1, /* its place among those */
    MACHINE_DWARF_FRAME_POINTER = 6,
    MACHINE_DWARF_STACK_POINTER = 7,
    MACHINE_PUSHED_BY_CALL = 8,
    MACHINE_GATE_SIZE = 16
};
#elif defined __aarch64__
enum {
    MACHINE_PRESERVED = 20, /* x19 to x30, d8 to d15 */
    MACHINE_FRAME_POINTER = 10,
    MACHINE_LINK_REGISTER = 11,
    MACHINE_DWARF_FRAME_POINTER = 29,
    MACHINE_DWARF_STACK_POINTER = 31,
    MACHINE_PUSHED_BY_CALL = 0,
    MACHINE_GATE_SIZE = 8
};
#endif

/* A thread as it calls out of the program. With the stack above `stack_pointer`, this is all that
 * it will need after the call. */
struct call {
    uintptr_t preserved[MACHINE_PRESERVED];
    const uintptr_t *stack_pointer;
    uintptr_t import;
};

/* One activation of a function of the program, as it is after its prologue. */
struct frame {
    uintptr_t top; /* its caller's stack pointer */
    uintptr_t frame_pointer, stack_pointer;
    uintptr_t code; /* an address in the function */
};

/* The gate of import i fills machine_call, sets `*mark`, and jumps to `target`. */
struct gate {
    void *target;
    volatile unsigned char *mark;
};

/* The latest call out of the program, and the top of the latest frame. The assembly writes them. */
extern struct call machine_call;
extern uintptr_t machine_frame_top;

/* A hash of the places from which all calls have come, and so of the branches taken. */
uint64_t machine_trail(void);
void machine_reset_trail(void);

void machine_set_gate(int import, struct gate gate);
void *machine_gate_address(int import);

/* An address within the call instruction. */
static inline uintptr_t machine_caller(const struct call *call) {
#ifdef __aarch64__
    return call->preserved[MACHINE_LINK_REGISTER] - 1;
#else
    return *call->stack_pointer - 1;
#endif
}

/* The frame of a function whose first call is the latest one. */
static inline struct frame machine_new_frame(void) {
    return (struct frame){machine_frame_top, machine_call.preserved[MACHINE_FRAME_POINTER],
                          (uintptr_t)machine_call.stack_pointer + MACHINE_PUSHED_BY_CALL,
                          machine_caller(&machine_call)};
}

/* Stands in for __fentry__, which runs before each function's prologue. It notes the top of the
 * coming frame, and zeroes it: leftovers in unused slots would make equal states look different. */
void machine_begin_frame(void);

/* A suspended fiber, which will call `start` on the stack that ends at `top`. */
void *machine_new_fiber(char *top, void (*start)(void));

/* Suspends the caller in `*from` and resumes `to`. */
void machine_switch(void **from, void *to);

/* Whether a relocation finds a thread-local variable in a way that the explorer cannot redirect. */
bool machine_is_fixed_thread_local(uint32_t relocation_type);

/* If the relocation fills a descriptor of a thread-local variable, makes that descriptor call
 * `find` with the variable's offset, and returns true. */
bool machine_bind_thread_local(uint32_t relocation_type, void *descriptor, uintptr_t offset,
                               void *(*find)(uintptr_t offset));

/* Where the signal whose handler received `context` struck. */
uintptr_t machine_interrupted_code(const void *context);

#endif
