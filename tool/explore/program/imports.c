#include "program/imports.h"

#include "program/facts.h"
#include "program/image.h"
#include "program/library.h"
#include "program/machine.h"
#include "support/system.h"

#include <dlfcn.h>
#include <stdlib.h>
#include <string.h>

static struct imports bound;
const struct imports *const imports = &bound;

static const char *names[MAX_IMPORTS];
static int name_count;
static volatile unsigned char *unmodelled_called, *assumer_called;
static volatile unsigned char unread_mark;
static void (*refusal)(void);

const char *imports_current_call(void) {
    return library_plain_name(names[machine_call.import]);
}

const char *imports_unmodelled_call(void) {
    for (int i = 0; i < name_count; i++)
        if (unmodelled_called[i]) return names[i];
    return NULL;
}

static bool is_assumed_before(int import, const char *assumption) {
    for (int i = 0; i < import; i++)
        if (assumer_called[i] && library_assumption(names[i]) == assumption) return true;
    return false;
}

const char *imports_assumption(int index) {
    if (facts->uses_arguments && index-- == 0)
        return "the program reads its arguments; only the given ones were tried";
    for (int i = 0; i < name_count; i++) {
        const char *assumption = assumer_called[i] ? library_assumption(names[i]) : NULL;
        if (assumption && !is_assumed_before(i, assumption) && index-- == 0) return assumption;
    }
    return NULL;
}

static void *find_model(const char *name) {
    if (strncmp(name, "monc_", 5) == 0 || strncmp(name, "__tsan_", 7) == 0)
        return dlsym(RTLD_DEFAULT, name);
    char *model_name = text_format("model_%s", library_plain_name(name));
    void *model = dlsym(RTLD_DEFAULT, model_name);
    free(model_name);
    return model;
}

static void note_abilities(const char *name) {
    bound.tries_locks |= library_tries_lock(name);
    bound.reads_clock |= library_reads_clock(name);
    bound.sets_deadlines |= library_takes_deadline(name);
    bound.uses_fences |= strcmp(name, "__tsan_atomic_thread_fence") == 0;
    bound.swaps_weakly |= strstr(name, "_compare_exchange_weak") ||
                          strcmp(name, "__tsan_atomic_compare_exchange") == 0;
    bound.unwinds |= strcmp(name, "pthread_exit") == 0 || strcmp(name, "thrd_exit") == 0;
    bound.uses_conditions |= library_waits_on_condition(name);
}

static struct gate gate_for(int import, void *model, void *real) {
    const char *name = names[import];
    volatile unsigned char *mark =
        library_assumption(name) ? &assumer_called[import] : &unread_mark;
    if (model) return (struct gate){model, mark};
    if (library_is_harmless(name, real)) return (struct gate){real, mark};
    if (library_must_not_run(name)) return (struct gate){(void *)refusal, mark};
    return (struct gate){real, &unmodelled_called[import]};
}

/* What the program should call for `name`; null leaves the loader's choice. */
static void *replacement(void *handle, const Elf64_Sym *symbol, const char *name) {
    if (strcmp(name, "__fentry__") == 0) return (void *)machine_begin_frame;
    for (int i = 0; i < name_count; i++)
        if (names[i] == name) return machine_gate_address(i);
    void *model = find_model(name), *real = dlsym(handle, name);
    if (!model && !real) {
        if (ELF64_ST_BIND(symbol->st_info) == STB_WEAK) return NULL;
        die("undefined reference to '%s'", name);
    }
    if (!model && ELF64_ST_TYPE(symbol->st_info) != STT_FUNC) return NULL;
    if (name_count == MAX_IMPORTS)
        die("the program calls more than %d library functions", MAX_IMPORTS);
    names[name_count] = name;
    note_abilities(name);
    machine_set_gate(name_count, gate_for(name_count, model, real));
    return machine_gate_address(name_count++);
}

static bool bind_thread_local(const Elf64_Rela *relocation, const Elf64_Sym *symbol,
                              bool is_nameless) {
    if (!is_nameless && symbol->st_shndx == SHN_UNDEF) return false;
    return machine_bind_thread_local(ELF64_R_TYPE(relocation->r_info),
                                     image->base + relocation->r_offset,
                                     symbol->st_value + (uintptr_t)relocation->r_addend,
                                     (void *(*)(uintptr_t))find_model("thread_local_at"));
}

static void bind_section(void *handle, const Elf64_Shdr *section) {
    const Elf64_Shdr *symbol_table = &image->sections[section->sh_link];
    const Elf64_Sym *symbols = image_content(symbol_table);
    const char *strings = image_content(&image->sections[symbol_table->sh_link]);
    const Elf64_Rela *relocations = image_content(section);
    for (size_t i = 0; i < section->sh_size / sizeof *relocations; i++) {
        const Elf64_Sym *symbol = &symbols[ELF64_R_SYM(relocations[i].r_info)];
        if (machine_is_fixed_thread_local(ELF64_R_TYPE(relocations[i].r_info)))
            die("cannot explore a thread-local variable that has a tls_model attribute");
        if (bind_thread_local(&relocations[i], symbol, symbol == symbols)) continue;
        if (symbol == symbols || symbol->st_shndx != SHN_UNDEF) continue;
        char *target = replacement(handle, symbol, strings + symbol->st_name);
        if (!target) continue;
        target += relocations[i].r_addend;
        memcpy(image->base + relocations[i].r_offset, &target, sizeof target);
    }
}

void imports_bind(void (*refuse_call)(void)) {
    refusal = refuse_call;
    unmodelled_called = reserve_shared(MAX_IMPORTS);
    assumer_called = reserve_shared(MAX_IMPORTS);
    for (int i = 0; i < image->file->e_shnum; i++)
        if (image->sections[i].sh_type == SHT_RELA && (image->sections[i].sh_flags & SHF_ALLOC))
            bind_section(image->handle, &image->sections[i]);
}
