/* monc translate FILE.mc [-o OUT.c] [--header OUT.h] [--no-lines] */
#include "driver/dependencies.h"
#include "driver/files.h"
#include "driver/output.h"
#include "driver/report.h"
#include "driver/scratch.h"
#include "driver/subcommands.h"
#include "driver/translator.h"
#include "driver/unwinding.h"

static const char *the_source(struct command_line line) {
    command_line_require_inputs(line);
    struct words inputs = command_line_words(line, ARG_INPUT);
    if (inputs.count > 1)
        die("'monc translate' takes one file, but got '%s' and '%s'", inputs.items[0],
            inputs.items[1]);
    return inputs.items[0];
}

/* Compares files that may not exist yet. */
static bool same_destination(const char *first, const char *second) {
    const char *a = path_resolved(formatted("%s.", path_directory(first)));
    const char *b = path_resolved(formatted("%s.", path_directory(second)));
    return same_file(first, second) ||
           (a && b && same_word(a, b) && same_word(path_name(first), path_name(second)));
}

static void check_outputs(struct command_line line, const char *output, const char *header) {
    if (output && header && same_destination(output, header) && !same_word(output, "/dev/null"))
        die("'-o' and '--header' both name '%s'", output);
    if (!output && command_line_count(line, ARG_DEPENDENCY) > 0)
        die("a dependency rule needs '-o' for its target");
    refuse_to_overwrite_input(line, output);
    refuse_to_overwrite_input(line, header);
    refuse_to_overwrite_input(line, command_line_value(line, "-MF"));
}

/* The translator names a header's include guard after the file. */
static const char *draft_of(const char *path) {
    return scratch_path(path && *path_name(path) ? path_name(path) : "output");
}

int translate_command(struct words words) {
    struct command_line line = command_line_parse(words);
    command_line_allow(line,
                       ARG_INPUT | ARG_OUTPUT | ARG_MONC | ARG_TRANSLATE | ARG_DEPENDENCY |
                           ARGS_PREPROCESSOR | ARG_WARNING | ARG_COMPILE | ARG_LISTING,
                       "translate");
    if (command_line_has(line, "--dump"))
        die("unknown stage '%s'; write --dump=tokens, shadow, model or plan",
            command_line_value(line, "--dump"));
    const char *source = the_source(line);
    const char *output = command_line_value(line, "-o");
    const char *header = command_line_value(line, "--header");
    check_outputs(line, output, header);

    const char *draft = draft_of(output), *header_draft = header ? draft_of(header) : NULL;
    dependencies_hide_variables();
    line = with_unwinding(line);
    int status = translator_run(line, (struct translation){source, draft, .header = header_draft});
    if (status == 0 && output)
        status = dependencies_write(line, source, output,
                                    formatted("%s.d", path_without_suffix(output)));
    if (status != 0) return status;

    struct output outputs[2] = {output_prepare(draft, output)};
    if (header) outputs[1] = output_prepare(header_draft, header);
    output_commit_all(outputs, header ? 2 : 1);
    return 0;
}
