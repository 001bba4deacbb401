#include "driver/runtime_library.h"

#include "driver/compiler.h"
#include "driver/files.h"
#include "driver/layout.h"
#include "driver/output.h"
#include "driver/process.h"
#include "driver/report.h"
#include "driver/scratch.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* cc, gcc-13 or /usr/bin/clang. Any other compiler gets its own runtime, which is never wrong. */
static bool is_system_compiler(struct words command) {
    if (command.count > 1) return false;
    const char *name = command.items[0];
    if (starts_with(name, "/usr/bin/")) name = path_name(name);
    const char *dash = strrchr(name, '-');
    if (dash && dash[1 + strspn(dash + 1, "0123456789")] == '\0')
        name = formatted("%.*s", (int)(dash - name), name);
    return same_word(name, "cc") || same_word(name, "gcc") || same_word(name, "clang");
}

static struct words runtime_files(const char *suffix) {
    struct words files = files_in(layout_path("share/monc/runtime"), suffix);
    words_add_all(&files, files_in(layout_path("share/monc/runtime/platform"), suffix));
    return files;
}

/* FNV-1a. The size goes in too, which keeps one piece apart from the next. */
static uint64_t hash_bytes(uint64_t hash, const void *bytes, size_t size) {
    const uint64_t prime = 0x100000001b3;
    for (size_t i = 0; i < size; i++) hash = (hash ^ ((const unsigned char *)bytes)[i]) * prime;
    return (hash ^ size) * prime;
}

/* A word that names a program stands for that program's version too. */
static uint64_t hash_word(uint64_t hash, const char *word) {
    const char *program = path_of_program(word);
    struct stat status;
    if (program && stat(program, &status) == 0) {
        hash = hash_bytes(hash, &status.st_size, sizeof status.st_size);
        hash = hash_bytes(hash, &status.st_mtime, sizeof status.st_mtime);
    }
    return hash_bytes(hash, word, strlen(word));
}

/* Changes with everything that goes into the library. */
static uint64_t cache_key(struct words target_flags) {
    uint64_t hash = 0xcbf29ce484222325;
    struct words words = compiler_without_launcher(), files = runtime_files("");
    words_add_all(&words, target_flags);
    words_add_all(&files, files_in(layout_path("include/monc"), ".h"));
    for (size_t i = 0; i < words.count; i++) hash = hash_word(hash, words.items[i]);
    for (size_t i = 0; i < files.count; i++) {
        const struct buffer *contents = file_read(files.items[i]);
        if (contents) hash = hash_bytes(hash, contents->bytes, contents->length);
    }
    return hash;
}

/* Null if there is none that can be written. */
static const char *cache_directory(void) {
    const char *cache = getenv("XDG_CACHE_HOME"), *home = getenv("HOME");
    if (!cache || cache[0] != '/') cache = home && *home ? formatted("%s/.cache", home) : NULL;
    const char *directory = cache ? formatted("%s/monc", cache) : NULL;
    return directory && make_directories(directory) && access(directory, W_OK) == 0 ? directory
                                                                                    : NULL;
}

static const char *compile_part(const char *source, struct words target_flags) {
    const char *object = scratch_path(formatted("%s.o", path_stem(source)));
    struct words arguments = words_split("-std=gnu11 -O2 -g -fPIC -w -c");
    words_add_all(&arguments, target_flags);
    words_add_pair(&arguments, "-I", layout_path("share/monc/runtime"));
    words_add_pair(&arguments, "-o", object);
    words_add(&arguments, source);
    if (compiler_run(arguments) != 0)
        die("cannot build monc's runtime with '%s'", compiler_command().items[0]);
    return object;
}

static const char *build_library(struct words target_flags) {
    const char *library = scratch_path("libmonc.a");
    struct words archiver = words_split("ar rcs"), sources = runtime_files(".c");
    words_add(&archiver, library);
    for (size_t i = 0; i < sources.count; i++)
        words_add(&archiver, compile_part(sources.items[i], target_flags));
    if (process_run(archiver) != 0) die("cannot make an archive of monc's runtime");
    return library;
}

static const char *cached_library(struct words target_flags, bool must_last) {
    const char *directory = cache_directory();
    if (!directory && must_last)
        die("there is nowhere to keep the runtime for this compiler; set XDG_CACHE_HOME");
    if (!directory) return build_library(target_flags);
    const char *path = formatted("%s/libmonc-%016" PRIx64 ".a", directory, cache_key(target_flags));
    /* It appears by a rename, so parallel builds need no lock. */
    if (access(path, R_OK) != 0) output_commit(output_prepare(build_library(target_flags), path));
    return path;
}

struct words runtime_link_arguments(struct command_line line, bool must_last) {
    struct words target_flags = command_line_words(line, ARG_TARGET), arguments = {0};
    bool native = target_flags.count == 0 && is_system_compiler(compiler_without_launcher());
    words_add(&arguments,
              native ? layout_path("lib/libmonc.a") : cached_library(target_flags, must_last));
    /* Not -pthread, which would also define a macro in the files being compiled. */
    words_add(&arguments, "-lpthread");
    return arguments;
}
