/* monc cc [any gcc arguments] */
#include "driver/build.h"
#include "driver/compiler.h"
#include "driver/database.h"
#include "driver/dependencies.h"
#include "driver/files.h"
#include "driver/process.h"
#include "driver/report.h"
#include "driver/subcommands.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* monc ran the C compiler, and that turned out to be monc again: a script or a link called cc.
 * The work is done already, so the call goes on to the next program of that name on PATH. */
static _Noreturn void become_next_compiler(struct command_line line, const char *nesting) {
    const char *name = compiler_without_launcher().items[0];
    struct words candidates = strchr(name, '/') ? (struct words){0} : programs_called(name);
    unsigned long tried = strtoul(nesting, NULL, 10);
    if (tried >= candidates.count)
        die("the C compiler '%s' runs monc again; name a real one in MONC_CC", name);
    struct words command = {0};
    words_add(&command, candidates.items[tried]);
    words_add_all(&command, command_line_words(line, ~(unsigned)ARG_MONC));
    words_add(&command, NULL);
    setenv(NESTING_VARIABLE, formatted("%lu", tried + 1), 1);
    execv(command.items[0], (char *const *)command.items);
    die_of_errno("run", command.items[0]);
}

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

/* Returns the line without what has been dealt with. */
static struct command_line write_databases(struct command_line line) {
    const char *fragment = command_line_value(line, "-MJ");
    const char *database = getenv("MONC_COMPILE_COMMANDS");
    line = command_line_without(line, "-MJ");
    if (fragment) database_write_fragment(line, fragment);
    bool only_preprocesses = command_line_has(line, "-E") || command_line_has(line, "-M") ||
                             command_line_has(line, "-MM");
    if (database && *database && !only_preprocesses) database_update(line, database);
    return line;
}

int cc_command(struct words words) {
    struct command_line line = command_line_parse(words);
    const char *nesting = getenv(NESTING_VARIABLE);
    if (nesting) become_next_compiler(line, nesting);
    command_line_allow(line, ~(unsigned)(ARG_TRANSLATE | ARG_CHECK), "cc");
    if (has_monitor_c(line) && !build_only_asks(line)) {
        protect_inputs(line);
        line = write_databases(line);
    }
    return build(line, (struct build_extras){0});
}
