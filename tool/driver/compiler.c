#include "driver/compiler.h"

#include "driver/command_line.h"
#include "driver/files.h"
#include "driver/layout.h"
#include "driver/process.h"
#include "driver/report.h"
#include "driver/scratch.h"

#include <stdlib.h>
#include <string.h>

/* Well under any system's limit on the size of a command. */
enum { MAX_COMMAND_BYTES = 100000 };

struct words compiler_command(void) {
    const char *chosen = getenv("MONC_CC");
    struct words command = words_split(chosen ? chosen : "");
    if (command.count == 0) words_add(&command, "cc");
    if (same_word(path_name(command.items[0]), "monc"))
        die("MONC_CC must name a C compiler, not monc itself");
    if (!path_of_program(command.items[0]))
        die("cannot find the C compiler '%s'; install it, or name another in MONC_CC",
            command.items[0]);
    return command;
}

static bool is_launcher(const char *program) {
    return is_one_of(path_name(program), "ccache sccache buildcache distcc icecc");
}

struct words compiler_without_launcher(void) {
    struct words command = compiler_command();
    while (command.count > 1 && is_launcher(command.items[0]) && command.items[1][0] != '-') {
        command.items++;
        command.count--;
    }
    /* A list grows only from the start of its allocation. */
    struct words copy = {0};
    words_add_all(&copy, command);
    return copy;
}

/* The name of the file that `program` leads to. A launcher may stand behind a link called gcc. */
static const char *real_name_of(const char *program) {
    const char *path = path_of_program(program);
    const char *resolved = path ? path_resolved(path) : NULL;
    return path_name(resolved ? resolved : program);
}

bool compiler_has_launcher(void) {
    const char *program = compiler_command().items[0];
    return is_launcher(program) || is_launcher(real_name_of(program));
}

/* cc, gcc-13 or /usr/bin/clang. Any other compiler gets its own runtime, which is never wrong. */
bool compiler_is_native(struct words target_flags) {
    struct words command = compiler_without_launcher();
    if (command.count > 1 || target_flags.count > 0) return false;
    const char *name = command.items[0];
    if (starts_with(name, "/usr/bin/")) name = path_name(name);
    const char *dash = strrchr(name, '-');
    if (dash && dash[1 + strspn(dash + 1, "0123456789")] == '\0')
        name = formatted("%.*s", (int)(dash - name), name);
    return same_word(name, "cc") || same_word(name, "gcc") || same_word(name, "clang");
}

/* Its major version, or 0 for another compiler. */
static long clang_version(void) {
    static const char definition[] = "#define __clang_major__ ";
    const char *macros = scratch_path("macros");
    struct compiler_call call = {words_split("-E -dM -MD -MF /dev/null -x c /dev/null -o"), true,
                                 "/dev/null"};
    words_add(&call.arguments, macros);
    const struct buffer *text = compiler_call(call) == 0 ? file_read(macros) : NULL;
    const char *found = text ? strstr(buffer_text(text), definition) : NULL;
    return found ? strtol(found + strlen(definition), NULL, 10) : 0;
}

bool compiler_knows_dumpdir(void) {
    return compiler_family() == FAMILY_GCC || clang_version() >= 17;
}

enum compiler_family compiler_family(void) {
    static enum compiler_family family;
    if (family == FAMILY_UNASKED) {
        const char *name = real_name_of(compiler_without_launcher().items[0]);
        bool is_clang = strstr(name, "clang") || (!strstr(name, "gcc") && clang_version() > 0);
        family = is_clang ? FAMILY_CLANG : FAMILY_GCC;
    }
    return family;
}

static size_t total_size(struct words words) {
    size_t size = 0;
    for (size_t i = 0; i < words.count; i++) size += strlen(words.items[i]) + 1;
    return size;
}

static const char *write_response_file(struct words arguments) {
    const char *path = scratch_path("arguments");
    struct buffer text = {.arena = &command_arena};
    for (size_t i = 0; i < arguments.count; i++)
        buffer_format(&text, "\"%s\"\n", backslashed(arguments.items[i], "\"\\"));
    if (!buffer_write_file(&text, path)) die_of_errno("write", path);
    return path;
}

/* clang warns of a search path when it has no input, or none that it preprocesses. */
static bool has_use_for_headers(struct command_line line) {
    FOR_EACH_ARGUMENT (input, line) {
        if (input->kind != ARG_INPUT) continue;
        bool skips_preprocessor = is_one_of(path_suffix(input->value), ".s .i .ii .ll .bc") ||
                                  is_one_of(input->language, "assembler cpp-output ir");
        if (is_source(input) && !skips_preprocessor) return true;
    }
    return false;
}

/* It also warns of a -x that no input follows. */
static struct words without_idle_languages(struct command_line line) {
    struct words words = {0};
    size_t inputs_left = command_line_count(line, ARG_INPUT);
    FOR_EACH_ARGUMENT (argument, line) {
        if (argument->kind == ARG_INPUT) inputs_left--;
        if (argument->kind != ARG_LANGUAGE || inputs_left > 0) add_argument(&words, argument);
    }
    return words;
}

int compiler_call(struct compiler_call call) {
    struct command_line line = command_line_parse(call.arguments);
    struct words arguments = without_idle_languages(line);
    struct words command = call.skips_launcher ? compiler_without_launcher() : compiler_command();
    if (total_size(arguments) > MAX_COMMAND_BYTES)
        words_add(&command, formatted("@%s", write_response_file(arguments)));
    else
        words_add_all(&command, arguments);
    if (has_use_for_headers(line)) words_add_pair(&command, "-isystem", layout_include_directory());
    int status = process_run_capturing(command, call.messages);
    if (status > STATUS_SIGNAL)
        report("error: '%s' was ended by %s", command.items[0], process_signal_text(status));
    return status;
}

int compiler_run(struct words arguments) {
    return compiler_call((struct compiler_call){.arguments = arguments});
}
