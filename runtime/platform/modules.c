/* Every program and shared library that uses monc has a copy of the runtime, and exports none of
 * it. The copies find one another through an ELF note in each, which no linker option hides. The
 * note holds the distance to the copy's monc_os_published. */
#define _GNU_SOURCE
#include "platform.h"

#include <errno.h>
#include <link.h>
#include <monc/base.h>
#include <string.h>
#include <sys/mman.h>

/* The back ends lay out what they publish differently. */
#ifdef MONC_PLATFORM_FUTEX
#define NOTE_TYPE (2 * MONC_ABI)
#else
#define NOTE_TYPE (2 * MONC_ABI + 1)
#endif

__attribute__((used)) void *monc_os_published;

typedef struct {
    uint32_t name_size, content_size, type;
    char name[8];
    int32_t distance;
} elf_note;

// clang-format off
__asm__(".pushsection .note.monc, \"a\", %note\n"
        ".balign 4\n"
        ".long 5, 4, " MONC_QUOTE_VALUE(NOTE_TYPE) "\n"
        ".asciz \"monc\"\n"
        ".balign 4\n"
        ".long monc_os_published - .\n"
        ".popsection");

/* The linker prints these beside its errors about an object file from before MONC_ABI. */
#define EXPLAIN_STALE(name)                                                                        \
    __asm__(".pushsection .gnu.warning." #name "\n"                                                \
            ".asciz \"this file was compiled for an older monc runtime: compile it again\"\n"      \
            ".popsection")
// clang-format on
EXPLAIN_STALE(monc_held);
EXPLAIN_STALE(monc_sem_P);

static size_t round_up(size_t size, size_t alignment) {
    return (size + alignment - 1) & -alignment;
}

static void *search_notes(const char *at, size_t size, size_t alignment) {
    for (const char *end = at + size; end - at >= (ptrdiff_t)sizeof(elf_note);) {
        elf_note note;
        memcpy(&note, at, sizeof note);
        if (note.type == NOTE_TYPE && note.name_size == 5 && memcmp(note.name, "monc", 5) == 0)
            return *(void **)((uintptr_t)at + offsetof(elf_note, distance) + note.distance);
        at += round_up(offsetof(elf_note, name) + note.name_size, alignment);
        at += round_up(note.content_size, alignment);
    }
    return NULL;
}

static int search_module(struct dl_phdr_info *module, size_t size, void *result) {
    void **found = result;
    (void)size;
    for (int i = 0; i < module->dlpi_phnum && !*found; i++) {
        const ElfW(Phdr) *segment = &module->dlpi_phdr[i];
        if (segment->p_type == PT_NOTE)
            *found = search_notes((const char *)(module->dlpi_addr + segment->p_vaddr),
                                  segment->p_memsz, segment->p_align == 8 ? 8 : 4);
    }
    return *found != NULL;
}

void *monc_os_find_published(void) {
    void *found = NULL;
    dl_iterate_phdr(search_module, &found);
    return found;
}

void *monc_os_lasting_memory(size_t size) {
    int saved_errno = errno;
    void *memory = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    errno = saved_errno;
    return memory == MAP_FAILED ? NULL : memory;
}
