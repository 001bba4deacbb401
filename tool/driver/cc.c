/* monc cc [any gcc arguments] */
#include "driver/build.h"
#include "driver/compiler.h"
#include "driver/dependencies.h"
#include "driver/files.h"
#include "driver/process.h"
#include "driver/report.h"
#include "driver/subcommands.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static void protect_inputs(struct command_line line) {
    const char *checked = "";
    FOR_EACH_ARGUMENT (input, line) {
        if (is_monitor_c(input)) require_readable(input->value);
    }
    FOR_EACH_ARGUMENT (input, line) {
        const char *output = is_monitor_c(input) ? build_output(line, input->value) : NULL;
        if (!output || same_word(output, checked)) continue;
        refuse_to_overwrite_input(line, output);
        checked = output;
    }
    refuse_to_overwrite_input(line, command_line_value(line, "-MF"));
    refuse_to_overwrite_input(line, command_line_value(line, "-MJ"));
}

int cc_command(struct words words) {
    struct command_line line = command_line_parse(words);
    command_line_allow(line, ~(unsigned)ARG_TRANSLATE, "cc");
    if (has_monitor_c(line) && !build_only_asks(line)) {
        protect_inputs(line);
    }
    return build(line, (struct build_extras){0});
}
