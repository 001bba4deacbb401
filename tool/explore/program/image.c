#include "program/image.h"

#include "support/hash.h"
#include "support/system.h"

#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <link.h>
#include <unistd.h>

static struct image loaded;
const struct image *const image = &loaded;
static char *initial_data;

const void *image_content(const Elf64_Shdr *section) {
    return (const char *)loaded.file + section->sh_offset;
}

const Elf64_Shdr *image_section(const char *name) {
    const char *names = image_content(&loaded.sections[loaded.file->e_shstrndx]);
    for (int i = 0; i < loaded.file->e_shnum; i++)
        if (strcmp(names + loaded.sections[i].sh_name, name) == 0) return &loaded.sections[i];
    return NULL;
}

static struct span loaded_section(const char *name) {
    const Elf64_Shdr *section = image_section(name);
    return section ? (struct span){loaded.base + section->sh_addr, section->sh_size}
                   : (struct span){0};
}

static void read_file(void) {
    int descriptor = open(loaded.path, O_RDONLY);
    if (descriptor < 0) die("cannot open the built program: %s", strerror(errno));
    size_t size;
    char *bytes = read_all(descriptor, &size);
    close(descriptor);
    if (size < sizeof(Elf64_Ehdr) || memcmp(bytes, ELFMAG, SELFMAG) != 0)
        die("the built program is not an ELF file");
    loaded.file = (const Elf64_Ehdr *)bytes;
    loaded.sections = (const Elf64_Shdr *)(bytes + loaded.file->e_shoff);
}

static void map_file(void) {
    void *handle = dlopen(loaded.path, RTLD_LAZY | RTLD_LOCAL);
    struct link_map *map;
    if (!handle || dlinfo(handle, RTLD_DI_LINKMAP, &map) != 0)
        die("cannot load the program: %s", dlerror());
    loaded.base = (char *)map->l_addr;
    dlinfo(handle, RTLD_DI_TLS_MODID, &loaded.thread_local_module);
    loaded.main = (int (*)(int, char **, char **))dlsym(handle, "main");
    if (!loaded.main) die("the program has no function 'main'");
    loaded.handle = handle;
}

static void read_segments(void) {
    const Elf64_Phdr *segments = (const void *)((const char *)loaded.file + loaded.file->e_phoff);
    for (const Elf64_Phdr *segment = segments; segment < segments + loaded.file->e_phnum;
         segment++) {
        if (segment->p_type == PT_LOAD) loaded.size = segment->p_vaddr + segment->p_memsz;
        if (segment->p_type != PT_TLS) continue;
        loaded.thread_local_values =
            (struct span){loaded.base + segment->p_vaddr, segment->p_filesz};
        loaded.thread_local_size = segment->p_memsz;
        loaded.thread_local_alignment = segment->p_align;
    }
}

/* The linker's own writable tables come first, and never change once they are bound. */
static bool holds_variables(const Elf64_Shdr *section) {
    return (section->sh_flags & (SHF_WRITE | SHF_ALLOC | SHF_TLS)) == (SHF_WRITE | SHF_ALLOC) &&
           section->sh_type != SHT_DYNAMIC && section != image_section(".got") &&
           section != image_section(".got.plt") && section != image_section(".data.rel.ro") &&
           section != image_section(".monc_constructors");
}

void image_save(void) {
    size_t start = loaded.size;
    for (int i = 0; i < loaded.file->e_shnum; i++)
        if (holds_variables(&loaded.sections[i]) && loaded.sections[i].sh_addr < start)
            start = loaded.sections[i].sh_addr;
    loaded.data = (struct span){loaded.base + start, loaded.size - start};
    initial_data = memcpy(resize(NULL, loaded.data.size + 1), loaded.data.start, loaded.data.size);
}

/* Debugging information names temporary files, so only what is loaded counts. */
static uint32_t identify(void) {
    struct hash hash = {0};
    for (int i = 0; i < loaded.file->e_shnum; i++) {
        const Elf64_Shdr *section = &loaded.sections[i];
        if ((section->sh_flags & SHF_ALLOC) && section->sh_type == SHT_PROGBITS)
            hash_bytes(&hash, image_content(section), section->sh_size);
    }
    for (char **argument = loaded.arguments + 1; *argument; argument++)
        hash_bytes(&hash, *argument, strlen(*argument));
    return (uint32_t)hash.low;
}

void image_load(const char *path, char **arguments) {
    loaded.path = path;
    loaded.arguments = arguments;
    read_file();
    map_file();
    read_segments();
    loaded.constructors = loaded_section(".monc_constructors");
    loaded.destructors = loaded_section(".monc_destructors");
    loaded.identity = identify();
}

void image_restore(void) {
    memcpy(loaded.data.start, initial_data, loaded.data.size);
}
