/* A function is understood only if it keeps a frame pointer, and every jump in it goes to a known
 * place in it. A byte of its frame is private if the function reaches it at a fixed offset, and it
 * lies either in a scalar variable whose address is never taken, or below every address that is.
 * The stack pointer leads only to arguments and variable-length arrays, which have no fixed offset.
 */
#include "program/code.h"

#ifdef __x86_64__
#include "program/image.h"
#include "program/variables.h"
#include "support/numbering.h"
#include "support/system.h"

#include <Zydis/Zydis.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

enum { NO_REGISTER = -1, MAX_INSTRUCTIONS = 1 << 15, WORD = 8 };

struct decoded {
    uintptr_t start;
    ZydisDecodedInstruction head;
    ZydisDecodedOperand operands[ZYDIS_MAX_OPERAND_COUNT];
};

struct reading {
    uintptr_t start;
    struct decoded *code;
    size_t count;
    struct function *function;
    int *escapes; /* the offsets whose addresses are taken */
    int escape_count, lowest_escape;
    size_t prologue_length;
};

#define EACH_OPERAND(operand, decoded)                                                             \
    for (const ZydisDecodedOperand *(operand) = (decoded)->operands;                               \
         (operand) < (decoded)->operands + (decoded)->head.operand_count; (operand)++)

/* ---- The file. A debugger may have put breakpoints in the loaded code. ---- */

static const Elf64_Shdr *section_at(uintptr_t offset) {
    for (const Elf64_Shdr *section = image->sections;
         section < image->sections + image->file->e_shnum; section++)
        if ((section->sh_flags & SHF_EXECINSTR) && offset - section->sh_addr < section->sh_size)
            return section;
    return NULL;
}

static bool decode(uintptr_t offset, struct decoded *decoded) {
    const Elf64_Shdr *section = section_at(offset);
    ZydisDecoder decoder;
    ZydisDecoderInit(&decoder, ZYDIS_MACHINE_MODE_LONG_64, ZYDIS_STACK_WIDTH_64);
    decoded->start = offset;
    return section &&
           ZYAN_SUCCESS(ZydisDecoderDecodeFull(
               &decoder, (const char *)image_content(section) + offset - section->sh_addr,
               section->sh_addr + section->sh_size - offset, &decoded->head, decoded->operands));
}

static const Elf64_Sym *symbol_at(uintptr_t offset) {
    const Elf64_Shdr *table = image_section(".symtab");
    const Elf64_Sym *symbols = table ? image_content(table) : NULL;
    for (size_t i = 0; symbols && i < table->sh_size / sizeof *symbols; i++)
        if (ELF64_ST_TYPE(symbols[i].st_info) == STT_FUNC &&
            offset - symbols[i].st_value < symbols[i].st_size)
            return &symbols[i];
    return NULL;
}

static const char *import_in_slot(uintptr_t slot) {
    for (const Elf64_Shdr *section = image->sections;
         section < image->sections + image->file->e_shnum; section++) {
        const Elf64_Rela *relocations = image_content(section);
        size_t count = section->sh_type == SHT_RELA ? section->sh_size / sizeof *relocations : 0;
        for (size_t i = 0; i < count; i++) {
            uint32_t type = ELF64_R_TYPE(relocations[i].r_info);
            bool is_fixed = type == R_X86_64_JUMP_SLOT || type == R_X86_64_GLOB_DAT;
            if (relocations[i].r_offset != slot || !is_fixed) continue;
            const Elf64_Shdr *table = &image->sections[section->sh_link];
            const Elf64_Sym *symbols = image_content(table);
            const char *names = image_content(&image->sections[table->sh_link]);
            return names + symbols[ELF64_R_SYM(relocations[i].r_info)].st_name;
        }
    }
    return NULL;
}

/* Where a jump or call goes, or the slot that says so; 0 if that depends on a register. */
static uintptr_t destination(const struct decoded *decoded) {
    ZyanU64 address;
    ZyanStatus status =
        ZydisCalcAbsoluteAddress(&decoded->head, decoded->operands, decoded->start, &address);
    return ZYAN_SUCCESS(status) ? address : 0;
}

static bool is_direct(const struct decoded *decoded) {
    return decoded->operands[0].type == ZYDIS_OPERAND_TYPE_IMMEDIATE;
}

static const char *import_called(const struct decoded *call) {
    uintptr_t address = destination(call);
    struct decoded stub;
    if (!is_direct(call)) return address ? import_in_slot(address) : NULL;
    if (!decode(address, &stub)) return NULL;
    if (stub.head.mnemonic == ZYDIS_MNEMONIC_ENDBR64 && !decode(address + stub.head.length, &stub))
        return NULL;
    bool is_stub = stub.head.mnemonic == ZYDIS_MNEMONIC_JMP && !is_direct(&stub);
    return is_stub ? import_in_slot(destination(&stub)) : NULL;
}

/* It comes before the prologue, and preserves every register. */
static bool is_entry_hook(const struct decoded *decoded) {
    const char *name =
        decoded->head.mnemonic == ZYDIS_MNEMONIC_CALL ? import_called(decoded) : NULL;
    return name && strcmp(name, "__fentry__") == 0;
}

/* ---- Operands ---- */

static int general_number(ZydisRegister name) {
    ZydisRegister whole = ZydisRegisterGetLargestEnclosing(ZYDIS_MACHINE_MODE_LONG_64, name);
    bool is_general = ZydisRegisterGetClass(whole) == ZYDIS_REGCLASS_GPR64;
    return is_general ? ZydisRegisterGetId(whole) : NO_REGISTER;
}

static int general_operand(const ZydisDecodedOperand *operand) {
    return operand->type == ZYDIS_OPERAND_TYPE_REGISTER ? general_number(operand->reg.value)
                                                        : NO_REGISTER;
}

/* 0 for a register that is not followed. */
static uint64_t register_bits(ZydisRegister name) {
    ZydisRegisterClass class = ZydisRegisterGetClass(name);
    int number = general_number(name);
    if (number != NO_REGISTER)
        return class == ZYDIS_REGCLASS_GPR64 ? WHOLE(number) : LOW_HALF(number);
    if (class == ZYDIS_REGCLASS_FLAGS) return FLAGS;
    bool is_vector = class == ZYDIS_REGCLASS_XMM || class == ZYDIS_REGCLASS_YMM;
    return is_vector && ZydisRegisterGetId(name) < 16 ? VECTOR(ZydisRegisterGetId(name)) : 0;
}

static bool is_in_frame(const ZydisDecodedOperand *operand) {
    return operand->type == ZYDIS_OPERAND_TYPE_MEMORY && operand->mem.base == ZYDIS_REGISTER_RBP &&
           operand->visibility == ZYDIS_OPERAND_VISIBILITY_EXPLICIT;
}

static bool is_slot(const ZydisDecodedOperand *operand) {
    return is_in_frame(operand) && operand->mem.type == ZYDIS_MEMOP_TYPE_MEM &&
           operand->mem.index == ZYDIS_REGISTER_NONE;
}

/* ---- The frame ---- */

static bool read_prologue(struct reading *reading) {
    int pushed = 0;
    bool has_frame = false;
    for (size_t i = 0; i < reading->count; i++) {
        const struct decoded *decoded = &reading->code[i];
        int first = general_operand(decoded->operands);
        if (decoded->head.mnemonic == ZYDIS_MNEMONIC_PUSH && first != NO_REGISTER) {
            if (pushed == 0 ? first != RBP : !(WHOLE(first) & PRESERVED)) break;
            reading->function->saved_at[first] = -WORD * pushed++;
            reading->prologue_length = i + 1;
        } else if (decoded->head.mnemonic == ZYDIS_MNEMONIC_MOV && first == RBP) {
            has_frame = pushed == 1 && general_operand(&decoded->operands[1]) == RSP;
            reading->prologue_length = i + 1;
        } else if (first == RSP || (decoded->head.meta.branch_type != ZYDIS_BRANCH_TYPE_NONE &&
                                    !is_entry_hook(decoded))) {
            break;
        }
    }
    return has_frame;
}

/* Returns false if the frame pointer itself gets away. */
static bool note_escapes(struct reading *reading, const struct decoded *decoded) {
    bool moves_stack = general_operand(decoded->operands) == RSP;
    EACH_OPERAND(operand, decoded) {
        if (operand->visibility != ZYDIS_OPERAND_VISIBILITY_EXPLICIT || moves_stack) continue;
        bool is_memory = operand->type == ZYDIS_OPERAND_TYPE_MEMORY;
        if (general_operand(operand) == RBP && decoded->head.mnemonic != ZYDIS_MNEMONIC_POP)
            return false;
        if (is_memory && operand->mem.index == ZYDIS_REGISTER_RBP) return false;

        if (!is_in_frame(operand) || is_slot(operand)) continue;
        int offset = (int)operand->mem.disp.value;
        reading->escapes[reading->escape_count++] = offset;
        if (offset < reading->lowest_escape) reading->lowest_escape = offset;
    }
    return true;
}

static bool is_private(const struct reading *reading, int offset) {
    bool is_in_variable = false;
    struct local local;
    for (size_t i = 0; variables_local((uintptr_t)image->base + reading->start, i, &local); i++) {
        if (offset < local.offset || offset >= local.offset + local.size) continue;
        if (!local.is_scalar) return false;
        for (int k = 0; k < reading->escape_count; k++)
            if (reading->escapes[k] >= local.offset &&
                reading->escapes[k] < local.offset + local.size)
                return false;
        is_in_variable = true;
    }
    return offset < 0 && (is_in_variable || offset < reading->lowest_escape);
}

/* Returns false if any of the slot's bytes is not private. */
static bool add_slot(struct reading *reading, const ZydisDecodedOperand *slot,
                     struct holders *holders) {
    struct function *function = reading->function;
    bool is_all_private = slot->size > 0;
    for (int i = 0; i < slot->size / CHAR_BIT; i++) {
        int offset = (int)slot->mem.disp.value + i, number = 0;
        while (number < function->private_count && function->private_offsets[number] != offset)
            number++;
        if (number == function->private_count) {
            if (number == MAX_PRIVATE_BYTES || !is_private(reading, offset)) {
                is_all_private = false;
                continue;
            }
            function->private_offsets[function->private_count++] = offset;
        }
        holders->bytes[number / 64] |= UINT64_C(1) << number % 64;
    }
    return is_all_private;
}

/* ---- Instructions ---- */

static bool sets_all_flags(const ZydisDecodedInstruction *head) {
    switch (head->mnemonic) {
    case ZYDIS_MNEMONIC_ADD:
    case ZYDIS_MNEMONIC_SUB:
    case ZYDIS_MNEMONIC_CMP:
    case ZYDIS_MNEMONIC_TEST:
    case ZYDIS_MNEMONIC_AND:
    case ZYDIS_MNEMONIC_OR:
    case ZYDIS_MNEMONIC_XOR: return true;
    default: return false;
    }
}

static bool is_zeroing(const struct decoded *decoded) {
    const ZydisDecodedOperand *operands = decoded->operands;
    bool is_xor = decoded->head.mnemonic == ZYDIS_MNEMONIC_XOR ||
                  decoded->head.mnemonic == ZYDIS_MNEMONIC_PXOR;
    return is_xor && operands[0].type == ZYDIS_OPERAND_TYPE_REGISTER &&
           operands[1].type == operands[0].type && operands[0].reg.value == operands[1].reg.value;
}

/* These two return whether all that the operand receives is followed. */

static bool add_register(const struct decoded *decoded, const ZydisDecodedOperand *operand,
                         struct instruction *instruction) {
    uint64_t bits = register_bits(operand->reg.value);
    int number = general_operand(operand);
    if ((operand->actions & ZYDIS_OPERAND_ACTION_MASK_READ) && !is_zeroing(decoded))
        instruction->inputs.registers |= bits;
    if (!(operand->actions & ZYDIS_OPERAND_ACTION_MASK_WRITE)) return true;
    instruction->outputs.registers |= bits;
    bool is_sure = operand->actions & ZYDIS_OPERAND_ACTION_WRITE;
    if (bits == FLAGS)
        instruction->kills.registers |= sets_all_flags(&decoded->head) ? FLAGS : 0;
    else if (is_sure && number != NO_REGISTER && operand->size >= 32)
        instruction->kills.registers |= WHOLE(number);
    else if (is_sure && operand->size >= 128)
        instruction->kills.registers |= bits;
    return bits != 0 && number != RSP && number != RBP;
}

static bool add_memory(struct reading *reading, const ZydisDecodedOperand *operand,
                       struct instruction *instruction) {
    bool only_computes = operand->mem.type == ZYDIS_MEMOP_TYPE_AGEN;
    (only_computes ? &instruction->inputs : &instruction->needs)->registers |=
        register_bits(operand->mem.base) | register_bits(operand->mem.index);
    if (is_slot(operand) && (operand->actions & ZYDIS_OPERAND_ACTION_MASK_READ))
        add_slot(reading, operand, &instruction->inputs);
    if (!(operand->actions & ZYDIS_OPERAND_ACTION_MASK_WRITE)) return true;
    if (!is_slot(operand)) return false;
    if (operand->actions & ZYDIS_OPERAND_ACTION_WRITE)
        add_slot(reading, operand, &instruction->kills);
    return add_slot(reading, operand, &instruction->outputs);
}

static void read_operands(struct reading *reading, const struct decoded *decoded,
                          struct instruction *instruction) {
    bool divides = decoded->head.mnemonic == ZYDIS_MNEMONIC_DIV ||
                   decoded->head.mnemonic == ZYDIS_MNEMONIC_IDIV;
    bool is_followed = true;
    EACH_OPERAND(operand, decoded) {
        if (operand->type == ZYDIS_OPERAND_TYPE_REGISTER)
            is_followed &= add_register(decoded, operand, instruction);
        if (operand->type == ZYDIS_OPERAND_TYPE_MEMORY)
            is_followed &= add_memory(reading, operand, instruction);
        /* A divisor of 0 is a crash. */
        if (divides && operand == decoded->operands)
            holders_add(&instruction->needs, &instruction->inputs);
    }
    if (!is_followed) holders_add(&instruction->needs, &instruction->inputs);
}

static bool read_flow(const struct reading *reading, const struct decoded *decoded,
                      struct instruction *instruction) {
    switch (decoded->head.meta.category) {
    case ZYDIS_CATEGORY_RET: instruction->flow = FLOW_RETURN; return true;
    case ZYDIS_CATEGORY_SYSCALL:
    case ZYDIS_CATEGORY_INTERRUPT: return false;
    case ZYDIS_CATEGORY_CALL:
        instruction->flow = FLOW_CALL;
        instruction->import = import_called(decoded);
        if (!instruction->import && is_direct(decoded)) instruction->callee = destination(decoded);
        return !instruction->import || !strstr(instruction->import, "setjmp");
    case ZYDIS_CATEGORY_COND_BR: instruction->flow = FLOW_BRANCH; break;
    case ZYDIS_CATEGORY_UNCOND_BR: instruction->flow = FLOW_JUMP; break;
    default: return true;
    }
    uintptr_t target = is_direct(decoded) ? destination(decoded) : 0;
    while (instruction->target < reading->count &&
           reading->code[instruction->target].start != target)
        instruction->target++;
    return instruction->target < reading->count;
}

static bool read_instruction(struct reading *reading, size_t index) {
    const struct decoded *decoded = &reading->code[index];
    struct instruction *instruction = &reading->function->instructions[index];
    *instruction = (struct instruction){.end = decoded->start + decoded->head.length,
                                        .is_padding = decoded->head.mnemonic == ZYDIS_MNEMONIC_NOP};
    bool saves = index < reading->prologue_length && decoded->head.mnemonic == ZYDIS_MNEMONIC_PUSH;
    if (saves || instruction->is_padding || is_entry_hook(decoded)) return true;
    read_operands(reading, decoded, instruction);
    return read_flow(reading, decoded, instruction);
}

static bool read_function(struct reading *reading, size_t size) {
    size_t capacity = 0;
    for (uintptr_t at = reading->start; at < reading->start + size;) {
        if (reading->count == capacity)
            reading->code =
                resize(reading->code, (capacity = 2 * capacity + 64) * sizeof *reading->code);
        if (reading->count == MAX_INSTRUCTIONS || !decode(at, &reading->code[reading->count]))
            return false;
        at += reading->code[reading->count++].head.length;
    }
    if (!read_prologue(reading)) return false;
    reading->escapes = resize(NULL, 2 * reading->count * sizeof *reading->escapes);
    for (size_t i = 0; i < reading->count; i++) {
        bool sets_up =
            i < reading->prologue_length && general_operand(reading->code[i].operands) == RBP;
        if (!sets_up && !note_escapes(reading, &reading->code[i])) return false;
    }
    reading->function->instruction_count = reading->count;
    reading->function->instructions = resize(NULL, reading->count * sizeof(struct instruction));
    for (size_t i = 0; i < reading->count; i++)
        if (!read_instruction(reading, i)) return false;
    return true;
}

struct function *code_function_at(uintptr_t offset) {
    static struct numbering starts;
    static struct function **functions;
    const Elf64_Sym *symbol = symbol_at(offset);
    if (!symbol) return NULL;
    bool is_new;
    uint32_t number = numbering_intern(&starts, symbol->st_value, &is_new);
    if (!is_new && functions) return functions[number];
    struct reading reading = {.start = symbol->st_value,
                              .function = resize(NULL, sizeof(struct function))};
    *reading.function = (struct function){.start = symbol->st_value};
    if (!read_function(&reading, symbol->st_size)) {
        free(reading.function->instructions);
        free(reading.function);
        reading.function = NULL;
    }
    free(reading.code);
    free(reading.escapes);
    functions = resize(functions, starts.count * sizeof(struct function *));
    return functions[number] = reading.function;
}
#endif
