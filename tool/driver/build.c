/* Inputs that need no translation reach the C compiler together, in one call. A translated file
 * needs its own search path and prefix map, so it is compiled in a call of its own. */
#include "driver/build.h"

#include "driver/compile.h"
#include "driver/compiler.h"
#include "driver/draft.h"
#include "driver/files.h"
#include "driver/report.h"
#include "driver/runtime_library.h"
#include "driver/scratch.h"
#include "driver/translator.h"

#include <string.h>

static bool only_lists_headers(struct command_line line) {
    return command_line_has(line, "-M") || command_line_has(line, "-MM");
}

static const char *output_suffix(struct command_line line) {
    bool is_text = command_line_has(line, "-S");
    if (command_line_has(line, "--analyze")) return "plist";
    if (command_line_has(line, "-emit-ast")) return "ast";
    if (command_line_has(line, "-emit-llvm")) return is_text ? "ll" : "bc";
    return is_text ? "s" : "o";
}

const char *build_output(struct command_line line, const char *source) {
    if (command_line_has(line, "-o")) return command_line_value(line, "-o");
    if (command_line_count(line, ARG_STAGE) == 0) return "a.out";
    if (command_line_has(line, "-E") || only_lists_headers(line)) return NULL;
    if (command_line_has(line, "-fsyntax-only")) return NULL;
    return formatted("%s.%s", path_stem(source), output_suffix(line));
}

static bool needs_translation(struct command_line line, const struct argument *argument) {
    return is_monitor_c(argument) && translator_is_needed(line, argument->value);
}

/* Adds an argument that the C compiler gets as it is. Each input brings its own -x. */
static void pass_on(struct words *arguments, const struct argument *argument) {
    if (argument->kind == ARG_INPUT)
        add_input(arguments, argument);
    else if (!(argument->kind & (ARG_MONC | ARG_LANGUAGE)))
        add_argument(arguments, argument);
}

static struct words as_they_are(struct command_line line) {
    struct words arguments = {0};
    FOR_EACH_ARGUMENT (argument, line) {
        pass_on(&arguments, argument);
    }
    return arguments;
}

/* ---- With -c, -S or -E ---- */

static int compile_to_stage(struct command_line line, const struct argument *input) {
    const char *output = command_line_value(line, "-o");
    const char *object = formatted("%s.o", path_stem(input->value));
    /* With -E, gcc does not take -o for the name of the rule's target. */
    bool names_target =
        output && !(command_line_has(line, "-E") && compiler_family() == FAMILY_GCC);
    return compile(
        line, (struct compilation){
                  .source = input,
                  .translated = needs_translation(line, input),
                  .flags = command_line_words(line, ARG_STAGE),
                  .output = is_monitor_c(input) ? build_output(line, input->value) : output,
                  .rule_target = names_target ? output : object,
                  .rule_file = formatted("%s.d", path_without_suffix(output ? output : object)),
              });
}

static size_t count_sources(struct command_line line) {
    size_t count = 0;
    FOR_EACH_ARGUMENT (argument, line) {
        if (is_source(argument)) count++;
    }
    return count;
}

/* Like gcc, goes on to the other inputs after one has failed. */
static int compile_each(struct command_line line) {
    if (command_line_has(line, "-o") && count_sources(line) > 1 &&
        !command_line_has(line, "-fsyntax-only"))
        die("cannot use '-o' with '-c', '-S' or '-E' and several files");
    int status = 0;
    FOR_EACH_ARGUMENT (input, line) {
        if (input->kind != ARG_INPUT) continue;
        /* The compiler says in its own way that it has no use for an input of the linker. */
        int result =
            compile_to_stage(is_source(input) ? line : command_line_without(line, "-o"), input);
        if (result > status) status = result;
    }
    return status;
}

/* ---- With linking ---- */

static bool writes_side_files(struct command_line line) {
    return command_line_mentions(line, "--coverage -ftest-coverage -fprofile- -gsplit-dwarf "
                                       "-fbranch-probabilities -save-temps -fdump- -fstack-usage "
                                       "-fcallgraph-info -fsave-optimization-record -ftime-trace");
}

/* gcc calls the notes for a.c in prog "prog-a.gcno", or "a.gcno" if the program is just a.
 * clang always does the first. */
static const char *side_file_prefix(struct command_line line, const char *source) {
    const char *output = command_line_value(line, "-o");
    if (!output) output = "a";
    bool is_namesake =
        command_line_count(line, ARG_INPUT) == 1 && same_word(path_name(output), path_stem(source));
    if (!is_namesake || compiler_family() == FAMILY_CLANG) return formatted("%s-", output);
    return *path_directory(output) ? path_directory(output) : "./";
}

/* What clang before 17 calls such files when it links. */
static void name_side_files(struct words *flags, struct command_line line, const char *source) {
    static const struct {
        const char *causes, *option, *suffix;
    } files[] = {
        {"--coverage -coverage -ftest-coverage", "-coverage-notes-file", "gcno"},
        {"--coverage -coverage -fprofile-arcs", "-coverage-data-file", "gcda"},
        {"-gsplit-dwarf", "-split-dwarf-file", "dwo"},
        {"-gsplit-dwarf", "-split-dwarf-output", "dwo"},
    };
    for (size_t i = 0; i < sizeof files / sizeof *files; i++) {
        if (!command_line_mentions(line, files[i].causes)) continue;
        words_add_pair(flags, "-Xclang", files[i].option);
        words_add_pair(
            flags, "-Xclang",
            formatted("%s/%s.%s", path_resolved("."), path_stem(source), files[i].suffix));
    }
}

static int compile_for_link(struct command_line line, struct compilation compilation) {
    const char *source = compilation.source->value, *output = command_line_value(line, "-o");
    const char *prefix = side_file_prefix(line, source);
    words_add(&compilation.flags, "-c");
    if (writes_side_files(line) && !command_line_has(line, "-dumpdir")) {
        if (compiler_knows_dumpdir())
            words_add_pair(&compilation.flags, "-dumpdir", prefix);
        else
            name_side_files(&compilation.flags, line, source);
    }
    compilation.rule_target = output ? output : formatted("%s.o", path_stem(source));
    if (!output && compiler_family() == FAMILY_CLANG) prefix = "";
    compilation.rule_file = output ? formatted("%s.d", path_without_suffix(output))
                                   : formatted("%s%s.d", prefix, path_stem(source));
    compilation.output_is_temporary = true;
    return compile(line, compilation);
}

/* Adds the argument to the last call, or the object that it has been compiled to. */
static int prepare_for_link(struct command_line line, const struct argument *argument,
                            struct words flags, struct words *link) {
    struct compilation compilation = {.source = argument,
                                      .translated = needs_translation(line, argument)};
    if (!compilation.translated && !(flags.count > 0 && is_c_source(argument))) {
        pass_on(link, argument);
        return 0;
    }
    words_add_all(&compilation.flags, flags);
    compilation.output = scratch_path(formatted("%s.o", path_stem(argument->value)));
    words_add(link, compilation.output);
    return compile_for_link(line, compilation);
}

/* The runtime is left out whenever gcc would leave out its own libraries. */
static struct words libraries_for(struct command_line line, struct build_extras extras) {
    bool declined = command_line_has(line, "-r") || command_line_has(line, "-nostdlib") ||
                    command_line_has(line, "-nodefaultlibs") || command_line_has(line, "-nolibc");
    return declined || extras.libraries.count > 0 ? extras.libraries
                                                  : runtime_link_arguments(line, false);
}

static int build_and_link(struct command_line line, struct build_extras extras) {
    struct words link = {0};
    int status = 0;
    FOR_EACH_ARGUMENT (argument, line) {
        int result = prepare_for_link(line, argument, extras.compile_flags, &link);
        if (result > status) status = result;
    }
    if (status != 0) return status;
    words_add_all(&link, libraries_for(line, extras));
    if (!has_monitor_c(line)) return compiler_run(link);

    /* The options that were for the translated files may have no use left. */
    if (compiler_family() == FAMILY_CLANG) words_add(&link, "-Qunused-arguments");
    const char *output = command_line_value(line, "-o");
    struct draft draft = draft_start(line, output ? output : "a.out");
    if (output || !draft.is_in_place) {
        link = command_line_words(command_line_without(command_line_parse(link), "-o"), ~0U);
        words_add_pair(&link, "-o", draft.path);
    }
    return draft_finish(draft, compiler_run(link));
}

/* Not so for a question such as --version, or when all the inputs are headers to precompile. */
static bool has_something_to_link(struct command_line line) {
    FOR_EACH_ARGUMENT (argument, line) {
        bool header = same_word(argument->language, "none")
                          ? ends_with(argument->value, ".h")
                          : ends_with(argument->language, "-header");
        if ((argument->kind == ARG_INPUT && !header) || same_word(argument->name, "-l"))
            return true;
    }
    return false;
}

bool build_only_asks(struct command_line line) {
    return command_line_count(line, ARG_QUERY) > 0 || command_line_has(line, "-###");
}

int build(struct command_line line, struct build_extras extras) {
    bool links = command_line_count(line, ARG_STAGE) == 0;
    if (build_only_asks(line)) return compiler_run(as_they_are(line));
    if (links && has_something_to_link(line)) return build_and_link(line, extras);
    if (!links && has_monitor_c(line) && !only_lists_headers(line)) return compile_each(line);
    return compiler_run(as_they_are(line));
}
