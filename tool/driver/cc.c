/* monc cc [any gcc arguments] */
#include "driver/build.h"
#include "driver/dependencies.h"
#include "driver/files.h"
#include "driver/output.h"
#include "driver/subcommands.h"

/* What the compiler will write for `source`, or null for standard output. */
static const char *output_for(struct command_line line, const char *source) {
    if (command_line_has(line, "-o")) return command_line_value(line, "-o");
    if (command_line_count(line, ARG_STAGE) == 0) return "a.out";
    if (command_line_has(line, "-S")) return formatted("%s.s", path_stem(source));
    return command_line_has(line, "-c") ? formatted("%s.o", path_stem(source)) : NULL;
}

/* gcc and clang remove or truncate their output when they fail; T3 promises more. */
static void protect_files(struct command_line line) {
    struct words outputs = {0};
    FOR_EACH_ARGUMENT (input, line) {
        if (!is_monitor_c(input)) continue;
        require_readable(input->value);
        const char *output = output_for(line, input->value);
        if (output && (outputs.count == 0 || !same_word(output, outputs.items[0])))
            words_add(&outputs, output);
    }
    if (outputs.count > 0) refuse_to_overwrite_input(line, command_line_value(line, "-MF"));
    for (size_t i = 0; i < outputs.count; i++) refuse_to_overwrite_input(line, outputs.items[i]);
    /* With several, some may be rightly replaced though the run fails. */
    if (outputs.count == 1) output_set_aside(outputs.items[0]);
}

int cc_command(struct words words) {
    struct command_line line = command_line_parse(words);
    command_line_allow(line, ~(unsigned)ARG_TRANSLATE, "cc");
    protect_files(line);
    int status = build(line, (struct build_extras){0});
    if (status == 0) output_accept();
    return status;
}
