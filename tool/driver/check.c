/* monc check FILE... [--format=text|sarif] [-o OUT]
 *
 * Each file is translated, and the C compiler reads the result with -fsyntax-only, so the
 * messages are those that `monc cc` would give, short of the optimiser's and the linker's. */
#include "driver/compile.h"
#include "driver/compiler.h"
#include "driver/dependencies.h"
#include "driver/files.h"
#include "driver/output.h"
#include "driver/report.h"
#include "driver/sarif.h"
#include "driver/scratch.h"
#include "driver/subcommands.h"
#include "driver/translator.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* `messages` is as in a compilation. */
static int check_file(struct command_line line, struct argument input, const char *messages) {
    bool may_have_constructs = is_monitor_c(&input) || ends_with(input.value, ".mh");
    if (may_have_constructs) input.language = "c";
    return compile(line,
                   (struct compilation){
                       .source = &input,
                       .translated = may_have_constructs && translator_is_needed(line, input.value),
                       .flags = words_split("-fsyntax-only"),
                       .messages = messages,
                   });
}

/* With null `findings`, the messages are shown as they come. */
static int check_files(struct command_line line, struct findings *findings) {
    int status = 0;
    FOR_EACH_ARGUMENT (input, line) {
        if (input->kind != ARG_INPUT) continue;
        const char *messages = findings ? scratch_path("messages") : NULL;
        int result = check_file(line, *input, messages);
        if (result > status) status = result;
        if (findings) findings_read(findings, buffer_text(file_must_read(messages)));
    }
    return status > STATUS_WRONG_CALL ? STATUS_WRONG_CALL : status;
}

static struct command_line with_options(struct command_line line, const char *options) {
    struct words words = command_line_words(line, ~0U);
    words_add_all(&words, words_split(options));
    return command_line_parse(words);
}

/* No source includes one, so it may be replaced even if the sources cannot be preprocessed. */
static bool is_earlier_log(const char *path) {
    const struct buffer *text = is_regular_file(path) ? file_read(path) : NULL;
    return text && starts_with(buffer_text(text), "{") && strstr(buffer_text(text), "sarif");
}

static int check_as_sarif(struct command_line line) {
    const char *output = command_line_value(line, "-o");
    if (output && !is_earlier_log(output)) refuse_to_overwrite_input(line, output);
    /* gcc translates the word "error". */
    setenv("LANGUAGE", "en", 1);
    line = with_options(line, "-fdiagnostics-color=never -fmessage-length=0");
    if (compiler_family() == FAMILY_CLANG) line = with_options(line, "-fno-caret-diagnostics");

    struct findings findings = {0};
    int status = check_files(line, &findings);
    EACH (text, findings.unplaced) fprintf(stderr, "%s\n", text);
    output_write(output, sarif_log(&findings, command_line_words(line, ARG_INPUT), status));
    return status;
}

int check_command(struct words words) {
    struct command_line line = command_line_parse(words);
    unsigned kinds = ARG_INPUT | ARG_OUTPUT | ARG_LANGUAGE | ARG_MONC | ARG_CHECK | ARGS_COMPILER;
    command_line_allow(line, kinds & ~(unsigned)(ARG_UNKNOWN | ARG_LISTING), "check");
    command_line_require_inputs(line);
    FOR_EACH_ARGUMENT (input, line) {
        if (input->kind == ARG_INPUT && !is_source(input) && !ends_with(input->value, ".mh"))
            die("cannot check '%s': it is neither Monitor C nor C", input->value);
    }
    line = with_options(line, "-fsyntax-only");

    const char *format = command_line_value(line, "--format");
    if (format && same_word(format, "sarif")) return check_as_sarif(line);
    if (format && !same_word(format, "text"))
        die("unknown format '%s'; there are text and sarif", format);
    if (command_line_has(line, "-o")) die("'monc check' takes '-o' only with '--format=sarif'");
    return check_files(line, NULL);
}
