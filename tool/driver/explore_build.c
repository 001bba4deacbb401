/* Each source goes through four stages, and then all are linked into a shared object:
 *
 *   1. It is translated and preprocessed, and the compiler gives its warnings and errors.
 *   2. monc-instrument adds the checks that -fsanitize=thread lacks.
 *   3. The compiler makes assembly, with a call before each access.
 *   4. explore_assembly.c adds what C cannot say. */
#include "driver/explore_build.h"

#include "driver/compile.h"
#include "driver/compiler.h"
#include "driver/explore_assembly.h"
#include "driver/files.h"
#include "driver/layout.h"
#include "driver/process.h"
#include "driver/report.h"
#include "driver/scratch.h"
#include "driver/translator.h"
#include "driver/unwinding.h"

#include <string.h>

static const char common_flags[] =
    /* A call at every construct, memory access and library function. */
    "-DMONC_OUT_OF_LINE -fsanitize=thread -fno-builtin -U_FORTIFY_SOURCE -fno-lto "
    "-Wno-tsan -Wno-unknown-warning-option "
    /* Thread-locals are found by a call too, and main by its name. */
    "-fPIC -ftls-model=global-dynamic -fvisibility=default "
    /* What it takes to name variables. */
    "-fno-omit-frame-pointer";

/* Once macros and comments are gone, these would warn of code that is fine. */
static const char quiet_flags[] = "-Wno-implicit-fallthrough -Wno-misleading-indentation";
static const char clang_quiet_flags[] =
    "-Wno-parentheses-equality -Wno-gnu-line-marker -Wno-unused-value -Wno-self-assign "
    "-Wno-tautological-compare -Wno-constant-logical-operand -Wno-unused-command-line-argument";

/* Stage 4 finds functions by their unwinding tables, and static variables by their sections. */
static const char assembly_flags[] =
    "-S -w -g -fasynchronous-unwind-tables -fdwarf2-cfi-asm -fdata-sections -gno-split-dwarf";

/* No two variables share a place in a frame. A function is in one piece, and may change any
 * register that the ABI lets it, as the call that stage 4 adds does. */
static const char gcc_assembly_flags[] =
    "-fstack-reuse=none -fno-reorder-blocks-and-partition -fno-ipa-ra";
static const char clang_assembly_flags[] = "-Xclang -disable-lifetime-markers";

/* The explorer fills the program's tables of addresses itself, after loading. */
static const char link_flags[] =
    "-shared -fno-sanitize=all -pthread -Wl,-Bsymbolic,-z,lazy,-z,norelro,-z,undefs";

struct toolchain {
    bool is_clang, is_aarch64;
    struct words flags;
};

static struct toolchain find_toolchain(void) {
    const char *path = scratch_path("macros");
    struct words arguments = words_split("-E -dM -x c /dev/null -o");
    words_add(&arguments, path);
    const struct buffer *text = compiler_run(arguments) == 0 ? file_read(path) : NULL;
    const char *macros = text ? buffer_text(text) : "";
    struct toolchain found = {strstr(macros, "#define __clang__ "),
                              strstr(macros, "#define __aarch64__ "), words_split(common_flags)};
    /* Else clang leaves out the read of `x++`, and no thread could come before the write. */
    if (found.is_clang)
        words_add_pair(&found.flags, "-mllvm", "-tsan-instrument-read-before-write");
    return found;
}

static const char *file_for(const struct argument *source, const char *suffix) {
    return scratch_path(formatted("%s%s", path_stem(source->value), suffix));
}

static int preprocess(struct command_line line, const struct toolchain *toolchain,
                      const struct argument *source, const char *output) {
    struct compilation compilation = {.source = source,
                                      .translated = is_monitor_c(source) &&
                                                    translator_is_needed(line, source->value),
                                      .output = output};
    words_add_all(&compilation.flags, toolchain->flags);
    if (toolchain->is_clang)
        words_add_pair(&compilation.flags, "-include",
                       layout_path("share/monc/explore/clang_atomics.h"));
    else
        words_add_pair(&compilation.flags, "-isystem", layout_path("share/monc/explore/gcc"));
    words_add(&compilation.flags, "-E");
    return compile(line, compilation);
}

static struct words flags_after_preprocessing(struct command_line line,
                                              const struct toolchain *toolchain) {
    struct words flags = words_split("-g");
    FOR_EACH_ARGUMENT (argument, line) {
        bool reads_file =
            same_word(argument->name, "-include") || same_word(argument->name, "-imacros");
        if ((argument->kind & ARGS_COMPILER) && !reads_file) add_argument(&flags, argument);
    }
    words_add_all(&flags, toolchain->flags);
    /* clang preprocesses such a file again, and the program may have undefined a macro. */
    words_add(&flags, "-undef");
    return flags;
}

static int check(struct command_line line, const struct toolchain *toolchain, const char *input) {
    struct words arguments = flags_after_preprocessing(line, toolchain);
    words_add_all(&arguments, words_split(quiet_flags));
    if (toolchain->is_clang) words_add_all(&arguments, words_split(clang_quiet_flags));
    words_add_pair(&arguments, "-fsyntax-only", input);
    return compiler_run(arguments);
}

static int instrument(struct command_line line, const struct toolchain *toolchain,
                      const char *input, const char *output, const char *facts) {
    struct words command = {0};
    words_add_pair(&command, layout_path("libexec/monc/monc-instrument"),
                   toolchain->is_clang ? "clang" : "gcc");
    words_add_pair(&command, input, output);
    words_add(&command, facts);
    if (toolchain->is_aarch64) words_add(&command, "--target=aarch64-linux-gnu");
    FOR_EACH_ARGUMENT (argument, line) {
        const char *word = argument->words[0];
        if (starts_with(word, "-std=") || is_one_of(word, "-ansi -fms-extensions -fblocks"))
            words_add(&command, word);
    }
    return process_run(command);
}

static int make_assembly(struct command_line line, const struct toolchain *toolchain,
                         const char *input, const char *output) {
    struct words arguments = flags_after_preprocessing(line, toolchain);
    words_add_all(&arguments, words_split(assembly_flags));
    words_add_all(&arguments,
                  words_split(toolchain->is_clang ? clang_assembly_flags : gcc_assembly_flags));
    words_add(&arguments, input);
    words_add_pair(&arguments, "-o", output);
    return compiler_run(arguments);
}

static bool is_optimised(struct command_line line) {
    bool optimises = false;
    FOR_EACH_ARGUMENT (argument, line) {
        if (starts_with(argument->words[0], "-O"))
            optimises = !same_word(argument->words[0], "-O0");
    }
    return optimises;
}

/* Returns the file of assembly, or null. */
static const char *build_source(struct command_line line, const struct toolchain *toolchain,
                                const struct argument *source) {
    if (is_monitor_c(source)) line = with_unwinding(line);
    const char *preprocessed = file_for(source, ".i"), *rewritten = file_for(source, ".i");
    const char *facts_path = file_for(source, ".facts"), *assembly = file_for(source, ".s");
    if (preprocess(line, toolchain, source, preprocessed) != 0) return NULL;
    if (check(line, toolchain, preprocessed) != 0) return NULL;

    const char *facts;
    if (instrument(line, toolchain, preprocessed, rewritten, facts_path) == 0 &&
        make_assembly(line, toolchain, rewritten, assembly) == 0)
        facts = buffer_text(file_read(facts_path));
    else if (make_assembly(line, toolchain, preprocessed, assembly) == 0)
        facts = formatted("unseen the explorer could not add its checks to %s\n", source->value);
    else
        return NULL;
    if (is_optimised(line)) facts = formatted("%soptimised\n", facts);
    assembly_complete(assembly, toolchain->is_aarch64, facts);
    return assembly;
}

static const char *link_program(struct program program, struct words compile_flags) {
    struct build_extras extras = {compile_flags, words_split(link_flags)};
    words_add_pair(&extras.libraries, "-T", layout_path("share/monc/explore/program.ld"));
    struct words built;
    return program_build(program, extras, &built) == 0 ? built.items[0] : NULL;
}

/* A `v1-` token whose second number is 1 names the accesses that race by their offsets in the
 * code. In each number, only the last digit is below `i`. */
static bool names_offsets(const char *token) {
    if (!token || !starts_with(token, "v1-")) return false;
    const char *at = strrchr(token, '-') + 1;
    while (*at >= 'i') at++;
    return at[0] && at[1] == '1';
}

/* Such a token needs the very code that it came from, which had none of stages 2 and 4. */
static const char *build_for_offsets(struct program program, struct toolchain toolchain) {
    words_add_all(&toolchain.flags, words_split("-pg -mfentry"));
    return link_program(program, toolchain.flags);
}

const char *explore_build(struct program program, const char *replay) {
    struct toolchain toolchain = find_toolchain();
    if (names_offsets(replay) && !toolchain.is_aarch64)
        return build_for_offsets(program, toolchain);
    struct words link = {0};
    bool has_failed = false;
    FOR_EACH_ARGUMENT (argument, program.line) {
        if (argument->kind == ARG_INPUT && is_c_source(argument)) {
            const char *assembly = build_source(program.line, &toolchain, argument);
            has_failed |= !assembly;
            words_add(&link, assembly);
        } else if (argument->kind == ARG_INPUT) {
            add_input(&link, argument);
        } else if (!(argument->kind & (ARG_LANGUAGE | ARG_MONC))) {
            add_argument(&link, argument);
        }
    }
    if (has_failed) return NULL;
    if (toolchain.is_clang)
        words_add_pair(&link, "-Wno-unused-command-line-argument", "-Wa,--no-warn");
    program.line = command_line_parse(link);
    return link_program(program, (struct words){0});
}
