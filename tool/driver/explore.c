/* monc explore FILE... [-- ARGS]
 *
 * Builds the program as an instrumented shared object, and becomes the explorer, which loads it. */
#include "driver/compiler.h"
#include "driver/explore_host.h"
#include "driver/files.h"
#include "driver/interrupt.h"
#include "driver/layout.h"
#include "driver/report.h"
#include "driver/scratch.h"
#include "driver/subcommands.h"

#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const char own_options[] =
    "--replay --time-limit --max-schedules --strategy --seed --jobs --races --trace";

static const char compile_flags[] =
    /* A call at every construct, memory access and library function, and before every frame. */
    "-DMONC_OUT_OF_LINE -fsanitize=thread -fno-builtin -U_FORTIFY_SOURCE -pg -mfentry -fno-lto "
    "-Wno-tsan -Wno-unknown-warning-option "
    /* Thread-locals are found by a call too, and main by its name. */
    "-fPIC -ftls-model=global-dynamic -fvisibility=default "
    /* What it takes to name variables. */
    "-gdwarf-5 -gz=none -fno-omit-frame-pointer";

/* The explorer fills the program's tables of addresses itself, after loading. */
static const char link_flags[] =
    "-shared -fno-sanitize=all -pthread -Wl,-Bsymbolic,-z,lazy,-z,norelro,-z,undefs";

static bool compiler_is_clang(void) {
    const char *macros = scratch_path("macros");
    struct words arguments = words_split("-E -dM -x c /dev/null -o");
    words_add(&arguments, macros);
    const struct buffer *text = compiler_run(arguments) == 0 ? file_read(macros) : NULL;
    return text && text->bytes && strstr(text->bytes, "#define __clang__ ");
}

static struct build_extras extras(void) {
    struct build_extras extras = {words_split(compile_flags), words_split(link_flags)};
    /* Else clang leaves out the read of `x++`, and no thread could come between it and the write.
     */
    if (compiler_is_clang())
        words_add_pair(&extras.compile_flags, "-mllvm", "-tsan-instrument-read-before-write");
    words_add_pair(&extras.libraries, "-T", layout_path("share/monc/explore/program.ld"));
    return extras;
}

static void require_sources(struct program program) {
    FOR_EACH_ARGUMENT (input, program.line) {
        if (input->kind == ARG_INPUT && !is_c_source(input))
            die("cannot explore '%s': the explorer sees only code that it compiles from C or "
                "Monitor C",
                input->value);
    }
}

/* Keeps the file readable, also for a debugger, once its name is gone. */
static const char *keep_open(const char *path) {
    int descriptor = open(path, O_RDONLY);
    if (descriptor < 0) die_of_errno("read", path);
    return formatted("/proc/%ld/fd/%d", (long)getpid(), descriptor);
}

int explore_command(struct words words) {
    struct words options = host_take_options(&words, own_options), built;
    struct program program = host_parse_program(words, "explore");
    require_sources(program);
    host_check(options, program);
    if (program_build(program, extras(), &built) != 0) return STATUS_WRONG_CALL;

    struct words command = host_command("search", options);
    words_add_pair(&command, keep_open(built.items[0]), host_title(program));
    words_add_all(&command, program.arguments);
    words_add(&command, NULL);
    scratch_remove_all();
    if (interrupt_pending()) return STATUS_SIGNAL + interrupt_pending();
    execv(command.items[0], (char *const *)command.items);
    die_of_errno("run", command.items[0]);
}
