#include "driver/runtime_library.h"

#include "driver/cache.h"
#include "driver/compiler.h"
#include "driver/files.h"
#include "driver/layout.h"
#include "driver/output.h"
#include "driver/process.h"
#include "driver/report.h"
#include "driver/scratch.h"
#include "driver/unwinding.h"

#include <unistd.h>

struct words runtime_files(const char *suffix) {
    struct words files = files_in(layout_path("share/monc/runtime"), suffix);
    words_add_all(&files, files_in(layout_path("share/monc/runtime/platform"), suffix));
    return files;
}

struct words runtime_public_headers(void) {
    return files_in(layout_path("include/monc"), ".h");
}

static const char *compile_part(const char *source, struct words target_flags) {
    const char *object = scratch_path(formatted("%s.o", path_stem(source)));
    struct words arguments = words_split("-std=gnu11 -O2 -g -fPIC -w -c");
    words_add_all(&arguments, target_flags);
    words_add_all(&arguments, unwinding_options(command_line_parse(target_flags)));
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
    struct words files = runtime_files("");
    words_add_all(&files, runtime_public_headers());
    const char *path = cache_path("libmonc-", target_flags, files, ".a");
    if (!path && must_last)
        die("there is nowhere to keep the runtime for this compiler; set XDG_CACHE_HOME");
    if (!path) return build_library(target_flags);
    /* It appears by a rename, so parallel builds need no lock. */
    if (access(path, R_OK) != 0) output_commit(output_prepare(build_library(target_flags), path));
    return path;
}

struct words runtime_link_arguments(struct command_line line, bool must_last) {
    struct words target_flags = command_line_words(line, ARG_TARGET), arguments = {0};
    bool native = compiler_is_native(target_flags);
    words_add(&arguments,
              native ? layout_path("lib/libmonc.a") : cached_library(target_flags, must_last));
    /* Not -pthread, which would also define a macro in the files being compiled. */
    words_add(&arguments, "-lpthread");
    return arguments;
}
