#include "driver/translator.h"

#include "driver/compiler.h"
#include "driver/layout.h"
#include "driver/process.h"
#include "driver/report.h"
#include "driver/search_path.h"
#include "front/prescan.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static bool has_constructs(const char *path, struct words directories) {
    return prescan_needs_translation(path, directories.items, directories.count);
}

/* -include looks in the current directory first. */
static bool forced_header_has_constructs(const char *name, struct words directories) {
    const char *path = name;
    for (size_t i = 0; i < directories.count && access(path, F_OK) != 0; i++)
        path = formatted("%s/%s", directories.items[i], name);
    return access(path, F_OK) == 0 && has_constructs(path, directories);
}

bool translator_is_needed(struct command_line line, const char *source) {
    struct words directories = include_directories(line);
    FOR_EACH_ARGUMENT (argument, line) {
        if (same_word(argument->name, "-include") &&
            forced_header_has_constructs(argument->value, directories))
            return true;
    }
    return has_constructs(source, directories);
}

bool translator_inlines(const struct argument *argument) {
    return same_word(argument->name, "-include") && ends_with(argument->value, ".mh");
}

static bool terminal_has_colour(void) {
    const char *terminal = getenv("TERM"), *refusal = getenv("NO_COLOR");
    return isatty(STDERR_FILENO) && terminal && !same_word(terminal, "dumb") &&
           !(refusal && *refusal);
}

static bool wants_colour(struct command_line line) {
    bool colour = terminal_has_colour();
    FOR_EACH_ARGUMENT (argument, line) {
        const char *word = argument->words[0];
        if (argument->kind != ARG_COMPILE || !strstr(word, "diagnostics")) continue;
        if (ends_with(word, "-plain-output"))
            colour = false;
        else if (ends_with(word, "-color=auto"))
            colour = terminal_has_colour();
        else if (strstr(word, "color"))
            colour = !starts_with(word, "-fno-") && !ends_with(word, "=never");
    }
    return colour;
}

static bool is_for_translator(const struct argument *argument) {
    if (argument->kind == ARG_TRANSLATE) return !same_word(argument->name, "--header");
    return argument->kind == ARG_MONC || is_one_of(argument->name, "-W -w");
}

static void add_own_options(struct words *command, struct command_line line) {
    FOR_EACH_ARGUMENT (argument, line) {
        if (same_word(argument->name, "--discipline"))
            words_add(command, formatted("--discipline=%s", argument->value));
        else if (is_for_translator(argument))
            add_argument(command, argument);
    }
    if (wants_colour(line)) words_add(command, "--color");
}

static int explain_breakdown(int status, const char *source) {
    if (status > STATUS_SIGNAL) {
        report("internal error: the translator was ended by %s while reading '%s'",
               process_signal_text(status), source);
        report("note: this is a fault in monc or libclang, not in your program; "
               "please report it with that file");
    } else {
        report("error: the translator could not run (status %d); is libclang installed?", status);
    }
    return STATUS_WRONG_CALL;
}

int translator_run(struct command_line line, struct translation translation) {
    struct words command = {0}, compiler = compiler_without_launcher();
    words_add(&command, layout_path("libexec/monc/monc-translate"));
    words_add_pair(&command, "--source", translation.source);
    words_add_pair(&command, "--output", translation.output);
    if (translation.header) words_add_pair(&command, "--header", translation.header);
    if (translation.messages) words_add(&command, "--ranges");
    add_own_options(&command, line);
    words_add_pair(&command, "--include-dir", layout_include_directory());
    for (size_t i = 0; i < compiler.count; i++) words_add_pair(&command, "--cc", compiler.items[i]);
    words_add(&command, "--");
    words_add_all(&command, command_line_words(line, ARGS_PREPROCESSOR));
    int status = process_run_capturing(command, translation.messages);
    return status > STATUS_WRONG_CALL ? explain_breakdown(status, translation.source) : status;
}
