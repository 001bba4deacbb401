#include "driver/program.h"

#include "driver/files.h"
#include "driver/scratch.h"

struct program program_parse(struct words words, const char *subcommand) {
    struct program program = {0};
    struct words own = {0}, *list = &own;
    for (size_t i = 0; i < words.count; i++) {
        if (list == &own && same_word(words.items[i], "--"))
            list = &program.arguments;
        else
            words_add(list, words.items[i]);
    }
    program.line = command_line_parse(own);
    unsigned kinds = ARG_INPUT | ARG_LANGUAGE | ARG_MONC | ARG_LINK | ARGS_COMPILER;
    command_line_allow(program.line, kinds & ~(unsigned)ARG_UNKNOWN, subcommand);
    command_line_require_inputs(program.line);
    return program;
}

static const char *name_of(struct program program) {
    const char *stem = path_stem(command_line_words(program.line, ARG_INPUT).items[0]);
    return *stem && *stem != '.' ? stem : "program";
}

int program_build(struct program program, struct build_extras extras, struct words *command) {
    const char *executable = scratch_path(name_of(program));
    struct words words = words_split("-g");
    /* A library that takes the runtime's place asks for unwinding itself, if it can follow it. */
    if (extras.libraries.count > 0) words_add(&words, "-fno-exceptions");
    words_add_all(&words, command_line_words(program.line, ~0U));
    words_add(&words, "-lm");
    words_add_pair(&words, "-o", executable);
    *command = (struct words){0};
    words_add(command, executable);
    words_add_all(command, program.arguments);
    return build(command_line_parse(words), extras);
}
