/* driver/explore_assembly.c writes the three sections that are read here. */
#include "program/facts.h"

#include "program/image.h"
#include "program/library.h"
#include "program/symbols.h"
#include "support/system.h"

#include <string.h>

static struct facts found;
const struct facts *const facts = &found;

static const char *unseen;
static volatile uintptr_t *assembly_run; /* shared by all the processes of the search */
static unsigned char *is_gap;            /* for each byte of the image */

struct gap {
    uint64_t start, size;
};

static const void *items_in(const char *name, size_t item_size, size_t *count) {
    const Elf64_Shdr *section = image_section(name);
    *count = section ? section->sh_size / item_size : 0;
    return section ? image_content(section) : NULL;
}

static void read_statements(void) {
    static const char prefix[] = "unseen ";
    const Elf64_Shdr *section = image_section(".monc_facts");
    if (!section) return;
    const char *start = image_content(section);
    for (const char *text = start; text < start + section->sh_size; text += strlen(text) + 1) {
        found.is_optimised |= strcmp(text, "optimised") == 0;
        found.uses_arguments |= strcmp(text, "arguments") == 0;
        if (!unseen && strncmp(text, prefix, strlen(prefix)) == 0) unseen = text + strlen(prefix);
    }
}

static void read_gaps(void) {
    size_t count;
    const struct gap *gaps = items_in(".monc_gaps", sizeof *gaps, &count);
    is_gap = reserve(image->size);
    /* A gap in a section that the linker has dropped starts at 0. */
    for (size_t i = 0; i < count; i++)
        if (gaps[i].start != 0) memset(is_gap + gaps[i].start, true, gaps[i].size);
}

static bool is_instrumented(uint64_t offset) {
    size_t count;
    const uint64_t *functions = items_in(".monc_functions", sizeof *functions, &count);
    for (size_t i = 0; i < count; i++)
        if (functions[i] == offset) return true;
    return false;
}

static bool is_code(const Elf64_Sym *symbol) {
    if (symbol->st_shndx >= image->file->e_shnum) return false;
    if (!(image->sections[symbol->st_shndx].sh_flags & SHF_EXECINSTR)) return false;
    bool is_global = ELF64_ST_BIND(symbol->st_info) != STB_LOCAL;
    return is_global || ELF64_ST_TYPE(symbol->st_info) == STT_FUNC;
}

/* Global functions come last, and theirs are the names that the user knows. */
static const char *find_foreign_function(void) {
    const Elf64_Shdr *table = image_section(".symtab");
    if (!table) table = image_section(".dynsym");
    const Elf64_Sym *symbols = image_content(table);
    const char *names = image_content(&image->sections[table->sh_link]);
    for (size_t i = table->sh_size / sizeof *symbols; i-- > 0;) {
        const char *name = names + symbols[i].st_name;
        if (is_code(&symbols[i]) && !is_instrumented(symbols[i].st_value) &&
            !library_is_compiler_support(name))
            return name;
    }
    return NULL;
}

void facts_read(void) {
    read_statements();
    read_gaps();
    assembly_run = reserve_shared(sizeof *assembly_run);
    const char *function = unseen ? NULL : find_foreign_function();
    if (function)
        unseen = text_format("%s comes from an archive, an object file or assembly, where the "
                             "explorer sees no access; give it the C source instead",
                             function);
}

bool facts_has_cleanup(const char *name) {
    static const char prefix[] = "cleanup ";
    size_t size;
    const char *texts = items_in(".monc_facts", 1, &size);
    for (size_t at = 0; at < size; at += strlen(texts + at) + 1)
        if (strncmp(texts + at, prefix, strlen(prefix)) == 0 &&
            strcmp(texts + at + strlen(prefix), name) == 0)
            return true;
    return false;
}

void facts_note_assembly(uintptr_t code) {
    *assembly_run = code;
}

const char *facts_unseen_code(void) {
    if (!*assembly_run) return unseen;
    return text_format("%s: the explorer does not see what this assembly does",
                       symbols_place(*assembly_run));
}

bool facts_touch_gap(uintptr_t address, size_t size) {
    size_t offset = address - (uintptr_t)image->base;
    if (size > image->size - offset) return true;
    if (size <= sizeof(uint64_t)) return is_gap[offset] || is_gap[offset + size - 1];
    return memchr(is_gap + offset, true, size) != NULL;
}
