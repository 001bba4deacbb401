#include "program/machine.h"

#ifdef __aarch64__

#include <elf.h>
#include <stddef.h>
#include <string.h>
#include <ucontext.h>

static void *(*find_thread_local)(uintptr_t offset) __attribute__((used));
void machine_resolve_descriptor(void);

_Static_assert(offsetof(struct call, stack_pointer) == 160, "the assembly spells this number out");

/* A gate may change only x9 to x17: every other register may hold an argument. */
__asm__(".pushsection .text\n"
        ".globl machine_gate_code, machine_begin_frame, machine_switch\n"
        ".globl machine_resolve_descriptor\n"
        ".macro address_of register, symbol\n"
        "    adrp \\register, \\symbol\n"
        "    add \\register, \\register, :lo12:\\symbol\n"
        ".endm\n"
        ".macro each_preserved instruction, base\n"
        "    \\instruction x19, x20, [\\base, 0]\n"
        "    \\instruction x21, x22, [\\base, 16]\n"
        "    \\instruction x23, x24, [\\base, 32]\n"
        "    \\instruction x25, x26, [\\base, 48]\n"
        "    \\instruction x27, x28, [\\base, 64]\n"
        "    \\instruction x29, x30, [\\base, 80]\n"
        "    \\instruction d8, d9, [\\base, 96]\n"
        "    \\instruction d10, d11, [\\base, 112]\n"
        "    \\instruction d12, d13, [\\base, 128]\n"
        "    \\instruction d14, d15, [\\base, 144]\n"
        ".endm\n"
        ".macro each_scratch instruction\n"
        ".irp n, 1,2,3,4,5,6,7,8,9,10,11,12,13,14,15,16,17,18,30\n"
        "    \\instruction x\\n, [sp, 8 * \\n]\n"
        ".endr\n"
        ".irp n, 0,1,2,3,4,5,6,7,8,9,10,11,12,13,14,15,16,17,18,19,20,21,22,23,24,25,26,27,28,29,"
        "30,31\n"
        "    \\instruction q\\n, [sp, 256 + 16 * \\n]\n"
        ".endr\n"
        ".endm\n"

        ".balign 16\n"
        "machine_gate_code:\n"
        ".cfi_startproc\n"
        ".set import, 0\n"
        ".rept 1024\n"
        "    mov x17, import\n"
        "    b 1f\n"
        "    .set import, import + 1\n"
        ".endr\n"
        "1:  address_of x16, machine_call\n"
        "    each_preserved stp, x16\n"
        "    mov x9, sp\n"
        "    stp x9, x17, [x16, 160]\n"
        "    address_of x16, machine_trail_hash\n"
        "    ldr x9, [x16]\n"
        "    mov x10, 65521\n"
        "    madd x9, x9, x10, x30\n"
        "    str x9, [x16]\n"
        "    address_of x16, machine_gates\n"
        "    add x16, x16, x17, lsl 4\n"
        "    ldp x16, x17, [x16]\n"
        "    mov w9, 1\n"
        "    strb w9, [x17]\n"
        "    br x16\n"

        /* The caller keeps its own return address in x9. */
        "machine_begin_frame:\n"
        "    mov x17, sp\n"
        "    address_of x16, machine_frame_top\n"
        "    str x17, [x16]\n"
        ".rept 24\n"
        "    stp xzr, xzr, [x17, -16]!\n"
        ".endr\n"
        "    ret\n"
        ".cfi_endproc\n"

        "machine_switch:\n"
        "    sub sp, sp, 160\n"
        "    each_preserved stp, sp\n"
        "    mov x9, sp\n"
        "    str x9, [x0]\n"
        "    mov sp, x1\n"
        "    each_preserved ldp, sp\n"
        "    add sp, sp, 160\n"
        "    ret\n"

        /* A backtrace ends at a return address of 0. */
        "machine_start_fiber:\n"
        "    mov x16, x19\n"
        "    mov x19, 0\n"
        "    mov x30, 0\n"
        "    br x16\n"

        /* Turns the descriptor in x0 into a distance from the thread pointer, and keeps all other
         * registers. */
        "machine_resolve_descriptor:\n"
        "    sub sp, sp, 768\n"
        "    each_scratch str\n"
        "    ldr x0, [x0, 8]\n"
        "    address_of x16, find_thread_local\n"
        "    ldr x16, [x16]\n"
        "    blr x16\n"
        "    mrs x1, tpidr_el0\n"
        "    sub x0, x0, x1\n"
        "    each_scratch ldr\n"
        "    add sp, sp, 768\n"
        "    ret\n"
        ".popsection\n");

extern char machine_start_fiber[] __attribute__((visibility("hidden")));

void *machine_new_fiber(char *top, void (*start)(void)) {
    uintptr_t *registers = (uintptr_t *)top - 2 - MACHINE_PRESERVED;
    memset(registers, 0, MACHINE_PRESERVED * sizeof *registers);
    registers[0] = (uintptr_t)start;
    registers[MACHINE_LINK_REGISTER] = (uintptr_t)machine_start_fiber;
    return registers;
}

bool machine_is_fixed_thread_local(uint32_t relocation_type) {
    return relocation_type == R_AARCH64_TLS_TPREL;
}

bool machine_bind_thread_local(uint32_t relocation_type, void *descriptor, uintptr_t offset,
                               void *(*find)(uintptr_t offset)) {
    if (relocation_type != R_AARCH64_TLSDESC) return false;
    find_thread_local = find;
    uintptr_t words[] = {(uintptr_t)machine_resolve_descriptor, offset};
    memcpy(descriptor, words, sizeof words);
    return true;
}

uintptr_t machine_interrupted_code(const void *context) {
    return ((const ucontext_t *)context)->uc_mcontext.pc;
}

#endif
