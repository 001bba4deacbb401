#include "driver/explore_host.h"

#include "driver/files.h"
#include "driver/layout.h"
#include "driver/process.h"
#include "driver/report.h"

#include <stdlib.h>
#include <string.h>

static const char *matching_name(const char *word, struct words names) {
    for (size_t i = 0; i < names.count; i++) {
        size_t length = strlen(names.items[i]);
        if (starts_with(word, names.items[i]) && (word[length] == '\0' || word[length] == '='))
            return names.items[i];
    }
    return NULL;
}

struct words host_take_options(struct words *words, const char *names) {
    struct words known = words_split(names), options = {0}, rest = {0};
    for (size_t i = 0; i < words->count; i++) {
        const char *word = words->items[i], *name = matching_name(word, known);
        if (same_word(word, "--")) known.count = 0;
        if (!name)
            words_add(&rest, word);
        else if (!same_word(word, name))
            words_add_pair(&options, name, word + strlen(name) + 1);
        else if (++i < words->count)
            words_add_pair(&options, name, words->items[i]);
        else
            die("'%s' needs a value", name);
    }
    *words = rest;
    return options;
}

bool host_take_flag(struct words *words, const char *name) {
    struct words rest = {0};
    bool is_among_arguments = false;
    for (size_t i = 0; i < words->count; i++) {
        is_among_arguments |= same_word(words->items[i], "--");
        if (is_among_arguments || !same_word(words->items[i], name))
            words_add(&rest, words->items[i]);
    }
    bool was_there = rest.count < words->count;
    *words = rest;
    return was_there;
}

struct program host_parse_program(struct words words, const char *subcommand) {
    struct program program = program_parse(words, subcommand);
    struct words plain = words_split("--no-proxy");
    FOR_EACH_ARGUMENT (argument, program.line) {
        if (!same_word(argument->name, "--textbook")) add_argument(&plain, argument);
    }
    program.line = command_line_parse(plain);
    return program;
}

struct words host_command(const char *action, struct words options) {
#if !(defined __x86_64__ || defined __aarch64__) || !defined __GLIBC__
    die("exploring and tracing need Linux with glibc, on x86-64 or AArch64");
#endif
    struct words command = {0};
    words_add_pair(&command, layout_path("libexec/monc/monc-explore"), action);
    words_add_all(&command, options);
    words_add(&command, "--");
    return command;
}

void host_check(struct words options, struct program program) {
    for (size_t i = 0; i < options.count; i += 2) {
        if (same_word(options.items[i], "--stdin")) require_readable(options.items[i + 1]);
        FOR_EACH_ARGUMENT (input, program.line) {
            if (same_word(options.items[i], "--trace") && input->kind == ARG_INPUT &&
                same_file(options.items[i + 1], input->value))
                die("the trace would overwrite the input '%s'", input->value);
        }
    }
    if (process_run(host_command("check", options)) != 0) exit(STATUS_WRONG_CALL);
}

const char *host_title(struct program program) {
    return command_line_words(program.line, ARG_INPUT).items[0];
}
