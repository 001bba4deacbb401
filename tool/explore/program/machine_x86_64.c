#include "program/machine.h"

#ifdef __x86_64__

#include <elf.h>
#include <stddef.h>
#include <ucontext.h>

_Static_assert(offsetof(struct call, import) == 56, "the assembly spells this number out");

/* A gate may change only r10 and r11: every other register may hold an argument. */
__asm__(".pushsection .text\n"
        ".globl machine_gate_code, machine_begin_frame, machine_switch\n"
        ".balign 16\n"
        "machine_gate_code:\n"
        ".cfi_startproc\n"
        ".set import, 0\n"
        ".rept 1024\n"
        "    movl $import, %r11d\n"
        "    jmp 1f\n"
        "    .balign 16\n"
        "    .set import, import + 1\n"
        ".endr\n"
        "1:  leaq machine_call(%rip), %r10\n"
        "    movq %rbx, 0(%r10)\n"
        "    movq %rbp, 8(%r10)\n"
        "    movq %r12, 16(%r10)\n"
        "    movq %r13, 24(%r10)\n"
        "    movq %r14, 32(%r10)\n"
        "    movq %r15, 40(%r10)\n"
        "    movq %rsp, 48(%r10)\n"
        "    movq %r11, 56(%r10)\n"
        "    imulq $1000003, machine_trail_hash(%rip), %r10\n"
        "    addq (%rsp), %r10\n"
        "    movq %r10, machine_trail_hash(%rip)\n"
        "    shlq $4, %r11\n"
        "    leaq machine_gates(%rip), %r10\n"
        "    addq %r10, %r11\n"
        "    movq 8(%r11), %r10\n"
        "    movb $1, (%r10)\n"
        "    jmp *(%r11)\n"

        /* The caller goes on to overwrite this function's own return address. */
        "machine_begin_frame:\n"
        "    leaq 16(%rsp), %r11\n"
        "    movq %r11, machine_frame_top(%rip)\n"
        "    pxor %xmm8, %xmm8\n"
        ".set depth, 16\n"
        ".rept 24\n"
        "    movups %xmm8, -depth(%rsp)\n"
        "    .set depth, depth + 16\n"
        ".endr\n"
        "    ret\n"
        ".cfi_endproc\n"

        "machine_switch:\n"
        ".irp register, rbp, rbx, r12, r13, r14, r15\n"
        "    pushq %\\register\n"
        ".endr\n"
        "    movq %rsp, (%rdi)\n"
        "    movq %rsi, %rsp\n"
        ".irp register, r15, r14, r13, r12, rbx, rbp\n"
        "    popq %\\register\n"
        ".endr\n"
        /* A return would always be predicted wrongly here. */
        "    popq %rcx\n"
        "    jmp *%rcx\n"
        ".popsection\n");

void *machine_new_fiber(char *top, void (*start)(void)) {
    uintptr_t *stack = (uintptr_t *)top;
    *--stack = 0; /* the return address at which a debugger's backtrace ends */
    *--stack = (uintptr_t)start;
    for (int i = 0; i < MACHINE_PRESERVED; i++) *--stack = 0;
    return stack;
}

bool machine_is_fixed_thread_local(uint32_t relocation_type) {
    return relocation_type == R_X86_64_TPOFF64 || relocation_type == R_X86_64_TLSDESC;
}

/* Compilers use descriptors here only on request, and those are refused above. */
bool machine_bind_thread_local(uint32_t relocation_type, void *descriptor, uintptr_t offset,
                               void *(*find)(uintptr_t offset)) {
    (void)relocation_type, (void)descriptor, (void)offset, (void)find;
    return false;
}

uintptr_t machine_interrupted_code(const void *context) {
    return (uintptr_t)((const ucontext_t *)context)->uc_mcontext.gregs[REG_RIP];
}

#endif
