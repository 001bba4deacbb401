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

/* clang warns of a search path when it has no input, or only assembles. */
static bool has_use_for_headers(struct command_line line) {
    FOR_EACH_ARGUMENT (input, line) {
        if (input->kind == ARG_INPUT && !ends_with(input->value, ".s") &&
            !same_word(input->language, "assembler"))
            return true;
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

int compiler_run(struct words arguments) {
    struct command_line line = command_line_parse(arguments);
    arguments = without_idle_languages(line);
    struct words command = compiler_command();
    if (total_size(arguments) > MAX_COMMAND_BYTES)
        words_add(&command, formatted("@%s", write_response_file(arguments)));
    else
        words_add_all(&command, arguments);
    if (has_use_for_headers(line)) words_add_pair(&command, "-isystem", layout_include_directory());
    int status = process_run(command);
    if (status > STATUS_SIGNAL)
        report("error: '%s' was ended by %s", command.items[0], process_signal_text(status));
    return status;
}
