#include "driver/dependencies.h"

#include "driver/compiler.h"
#include "driver/files.h"
#include "driver/report.h"
#include "driver/scratch.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static int preprocess(struct command_line line, const char *source, struct words options) {
    struct words arguments = command_line_words(line, ARGS_PREPROCESSOR);
    words_add_all(&arguments, options);
    words_add_all(&arguments, words_split("-w -E -o /dev/null -x c"));
    words_add(&arguments, source);
    return compiler_run(arguments);
}

int dependencies_write(struct command_line line, const char *source, const char *target,
                       const char *file) {
    struct words options = command_line_words(line, ARG_DEPENDENCY);
    if (options.count == 0) return 0;
    if (command_line_has(line, "-MD") || command_line_has(line, "-MMD")) {
        if (!command_line_has(line, "-MF")) words_add_pair(&options, "-MF", file);
        if (!command_line_has(line, "-MT") && !command_line_has(line, "-MQ"))
            words_add_pair(&options, "-MQ", target);
    }
    return preprocess(line, source, options);
}

/* The words of a make rule, in which a space is written "\ ", a hash "\#" and a dollar "$$". */
static struct words split_rule(const char *rule) {
    struct words words = {0};
    char *end = allocate(strlen(rule) + 1);
    for (const char *word = end; *rule; rule++) {
        bool escape = (rule[0] == '\\' && (rule[1] == ' ' || rule[1] == '#')) ||
                      (rule[0] == '$' && rule[1] == '$');
        if (escape || (*rule != ' ' && *rule != '\n')) {
            if (escape) rule++;
            *end++ = *rule;
        } else {
            words_add(&words, word);
            word = ++end;
        }
    }
    return words;
}

/* If the source cannot be preprocessed, the compiler has said why, and the run ends here. */
static struct words files_read_by(struct command_line line, const char *source) {
    const char *path = scratch_path("rule");
    struct words options = words_split("-M -MG -MT rule -MF");
    words_add(&options, path);
    if (preprocess(line, source, options) != 0) exit(STATUS_SOURCE_ERROR);
    const struct buffer *rule = file_read(path);
    return split_rule(rule ? buffer_text(rule) : "");
}

/* Objects and programs are not included, and rebuilding them should not pay for finding out. */
static bool could_be_included(const char *path) {
    return access(path, F_OK) == 0 && access(path, X_OK) != 0 && !ends_with(path, ".o") &&
           !ends_with(path, ".d") && !starts_with(path, "/dev/");
}

void refuse_to_overwrite_input(struct command_line line, const char *output) {
    if (!output) return;
    FOR_EACH_ARGUMENT (input, line) {
        if (input->kind == ARG_INPUT && same_file(input->value, output))
            die("the output '%s' is also an input", output);
    }
    FOR_EACH_ARGUMENT (input, line) {
        if (!is_monitor_c(input) || !could_be_included(output)) continue;
        struct words files = files_read_by(line, input->value);
        for (size_t i = 0; i < files.count; i++)
            if (same_file(files.items[i], output))
                die("the output '%s' is included by '%s'", output, input->value);
    }
}
