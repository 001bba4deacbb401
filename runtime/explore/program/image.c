#include "program/image.h"

#include "program/imports.h"
#include "support/hash.h"
#include "support/system.h"

#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <link.h>
#include <unistd.h>

Image image;
static char *initial_data;

const void *image_content(const Elf64_Shdr *section) {
    return (const char *)image.file + section->sh_offset;
}

const Elf64_Shdr *image_section(const char *name) {
    const char *names = image_content(&image.sections[image.file->e_shstrndx]);
    for (int i = 0; i < image.file->e_shnum; i++)
        if (strcmp(names + image.sections[i].sh_name, name) == 0) return &image.sections[i];
    return NULL;
}

static Span loaded_section(const char *name) {
    const Elf64_Shdr *section = image_section(name);
    return section ? (Span){image.base + section->sh_addr, section->sh_size} : (Span){0};
}

static void read_file(void) {
    int descriptor = open(image.path, O_RDONLY);
    if (descriptor < 0) die("cannot open the built program: %s", strerror(errno));
    size_t size;
    char *bytes = read_all(descriptor, &size);
    close(descriptor);
    if (size < sizeof(Elf64_Ehdr) || memcmp(bytes, ELFMAG, SELFMAG) != 0)
        die("the built program is not an ELF file");
    image.file = (const Elf64_Ehdr *)bytes;
    image.sections = (const Elf64_Shdr *)(bytes + image.file->e_shoff);
}

static void map_file(void) {
    void *handle = dlopen(image.path, RTLD_LAZY | RTLD_LOCAL);
    struct link_map *map;
    if (!handle || dlinfo(handle, RTLD_DI_LINKMAP, &map) != 0)
        die("cannot load the program: %s", dlerror());
    image.base = (char *)map->l_addr;
    dlinfo(handle, RTLD_DI_TLS_MODID, &image.thread_local_module);
    image.main = (int (*)(int, char **, char **))dlsym(handle, "main");
    if (!image.main) die("the program has no function 'main'");
    imports_bind(handle);
}

static void read_segments(void) {
    const Elf64_Phdr *segments = (const void *)((const char *)image.file + image.file->e_phoff);
    for (const Elf64_Phdr *segment = segments; segment < segments + image.file->e_phnum;
         segment++) {
        if (segment->p_type == PT_LOAD) image.size = segment->p_vaddr + segment->p_memsz;
        if (segment->p_type != PT_TLS) continue;
        image.thread_local_values = (Span){image.base + segment->p_vaddr, segment->p_filesz};
        image.thread_local_size = segment->p_memsz;
        image.thread_local_alignment = segment->p_align;
    }
}

/* The linker's own writable tables come first, and never change once they are bound. */
static bool holds_variables(const Elf64_Shdr *section) {
    return (section->sh_flags & (SHF_WRITE | SHF_ALLOC | SHF_TLS)) == (SHF_WRITE | SHF_ALLOC) &&
           section->sh_type != SHT_DYNAMIC && section != image_section(".got") &&
           section != image_section(".got.plt") && section != image_section(".data.rel.ro") &&
           section != image_section(".monc_constructors");
}

static void save_data(void) {
    size_t start = image.size;
    for (int i = 0; i < image.file->e_shnum; i++)
        if (holds_variables(&image.sections[i]) && image.sections[i].sh_addr < start)
            start = image.sections[i].sh_addr;
    image.data = (Span){image.base + start, image.size - start};
    initial_data = memcpy(resize(NULL, image.data.size + 1), image.data.start, image.data.size);
}

/* Debugging information names temporary files, so only what is loaded counts. */
static uint32_t identify(void) {
    Hash hash = {0};
    for (int i = 0; i < image.file->e_shnum; i++) {
        const Elf64_Shdr *section = &image.sections[i];
        if ((section->sh_flags & SHF_ALLOC) && section->sh_type == SHT_PROGBITS)
            hash_bytes(&hash, image_content(section), section->sh_size);
    }
    for (char **argument = image.arguments + 1; *argument; argument++)
        hash_bytes(&hash, *argument, strlen(*argument));
    return (uint32_t)hash.low;
}

void image_load(const char *path, char **arguments) {
    image.path = path;
    image.arguments = arguments;
    read_file();
    map_file();
    read_segments();
    image.constructors = loaded_section(".monc_constructors");
    image.destructors = loaded_section(".monc_destructors");
    image.identity = identify();
    save_data();
}

void image_restore(void) {
    memcpy(image.data.start, initial_data, image.data.size);
}
