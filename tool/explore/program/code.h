/* The program's x86-64 code, as far as the flow of values goes. Zydis decodes it. */
#ifndef MONC_EXPLORE_PROGRAM_CODE_H
#define MONC_EXPLORE_PROGRAM_CODE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* The low and the high half of each general register, the flags, and the vector registers. */
#define LOW_HALF(number) (UINT64_C(1) << (number))
#define HIGH_HALF(number) (UINT64_C(1) << (16 + (number)))
#define WHOLE(number) (LOW_HALF(number) | HIGH_HALF(number))
#define FLAGS (UINT64_C(1) << 32)
#define VECTOR(number) (UINT64_C(1) << (33 + (number)))

enum { RAX, RCX, RDX, RBX, RSP, RBP, RSI, RDI, R8, R9, R10, R11, R12, R13, R14, R15, REGISTERS };

#define PRESERVED (WHOLE(RBX) | WHOLE(R12) | WHOLE(R13) | WHOLE(R14) | WHOLE(R15))
#define RESULTS (WHOLE(RAX) | WHOLE(RDX) | VECTOR(0) | VECTOR(1))
#define SCRATCH ((VECTOR(16) - 1) & ~(PRESERVED | WHOLE(RSP) | WHOLE(RBP)))

enum { BYTE_WORDS = 7, MAX_PRIVATE_BYTES = 64 * BYTE_WORDS };

/* A set of places that hold values: registers, and the function's private bytes by number. */
struct holders {
    uint64_t registers, bytes[BYTE_WORDS];
};

static inline void holders_add(struct holders *set, const struct holders *more) {
    set->registers |= more->registers;
    for (int i = 0; i < BYTE_WORDS; i++) set->bytes[i] |= more->bytes[i];
}

enum flow { FLOW_NEXT, FLOW_BRANCH, FLOW_JUMP, FLOW_CALL, FLOW_RETURN };

struct instruction {
    uintptr_t end; /* an offset in the program */
    enum flow flow;
    size_t target;          /* of a branch or a jump: an index */
    uintptr_t callee;       /* of a direct call of the program's own function; else 0 */
    const char *import;     /* of a call out of the program; else null */
    struct holders needs;   /* whatever becomes of its outputs */
    struct holders inputs;  /* of its outputs */
    struct holders outputs; /* what it may make depend on them */
    struct holders kills;   /* what it is sure to overwrite */
    bool is_padding;
};

/* A byte of the frame is private if no pointer can lead to it. */
struct function {
    uintptr_t start;
    struct instruction *instructions;
    size_t instruction_count;
    int private_offsets[MAX_PRIVATE_BYTES]; /* from the frame pointer */
    int private_count;
    int saved_at[REGISTERS];    /* where the prologue puts a preserved register; or 0 */
    struct solution *solutions; /* for liveness.c */
};

/* The function that holds this offset. Null if there is none, or it does anything unusual. */
struct function *code_function_at(uintptr_t offset);

#endif
