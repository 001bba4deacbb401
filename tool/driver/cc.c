/* monc cc [any gcc arguments] */
#include "driver/build.h"
#include "driver/dependencies.h"
#include "driver/output.h"
#include "driver/subcommands.h"

/* gcc and clang remove or truncate their output when they fail; T3 promises more. */
static void protect_files(struct command_line line) {
    struct words outputs = {0};
    FOR_EACH_ARGUMENT (input, line) {
        if (!is_monitor_c(input)) continue;
        require_readable(input->value);
        const char *output = build_output(line, input->value);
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
