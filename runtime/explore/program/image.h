/* The program under test: a shared object, loaded once and put back as it was before each run. */
#ifndef EXPLORE_IMAGE_H
#define EXPLORE_IMAGE_H

#include <elf.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct Span {
    char *start;
    size_t size;
} Span;

typedef struct Image {
    const char *path;
    const Elf64_Ehdr *file;
    const Elf64_Shdr *sections;
    char *base;
    size_t size;
    Span data; /* every static variable */
    Span constructors, destructors;
    Span thread_local_values;
    size_t thread_local_size, thread_local_alignment, thread_local_module;
    int (*main)(int, char **, char **);
    char **arguments;
    uint32_t identity; /* a hash of the code, the initial data and the arguments */
} Image;

extern Image image;

void image_load(const char *path, char **arguments);
void image_restore(void);

/* The section's bytes in the file. */
const void *image_content(const Elf64_Shdr *section);
const Elf64_Shdr *image_section(const char *name);

static inline bool image_contains(uintptr_t address) {
    return address - (uintptr_t)image.base < image.size;
}

#endif
