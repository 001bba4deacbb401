/* The program under test: a shared object, loaded once and put back as it was before each run. */
#ifndef MONC_EXPLORE_PROGRAM_IMAGE_H
#define MONC_EXPLORE_PROGRAM_IMAGE_H

#include <elf.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct span {
    char *start;
    size_t size;
};

struct image {
    const char *path;
    void *handle; /* from dlopen */
    const Elf64_Ehdr *file;
    const Elf64_Shdr *sections;
    char *base;
    size_t size;
    struct span data; /* every static variable */
    struct span constructors, destructors;
    struct span thread_local_values;
    size_t thread_local_size, thread_local_alignment, thread_local_module;
    int (*main)(int, char **, char **);
    char **arguments;
    uint32_t identity; /* a hash of the code, the initial data and the arguments */
};

extern const struct image *const image;

void image_load(const char *path, char **arguments);

/* Each run starts with the static data as it was when it was saved. */
void image_save(void);
void image_restore(void);

/* The section's bytes in the file. */
const void *image_content(const Elf64_Shdr *section);
const Elf64_Shdr *image_section(const char *name);

static inline bool image_contains(uintptr_t address) {
    return address - (uintptr_t)image->base < image->size;
}

#endif
