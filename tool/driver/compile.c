#include "driver/compile.h"

#include "driver/compiler.h"
#include "driver/dependencies.h"
#include "driver/draft.h"
#include "driver/generated.h"
#include "driver/translator.h"
#include "driver/unwinding.h"

void add_input(struct words *arguments, const struct argument *input) {
    const char *language = is_monitor_c(input) ? "c" : input->language;
    if (same_word(language, "none")) {
        words_add(arguments, input->value);
        return;
    }
    words_add_pair(arguments, "-x", language);
    words_add(arguments, input->value);
    words_add_pair(arguments, "-x", "none");
}

static int translate_and_compile(struct command_line line, struct compilation compilation) {
    const char *source = compilation.source->value;
    struct stand_in generated = stand_in_for(line, source);
    dependencies_hide_variables();
    line = with_unwinding(line);
    int status = translator_run(
        line, (struct translation){source, generated.path, .messages = compilation.messages});
    if (status == 0)
        status = dependencies_write(line, source, compilation.rule_target, compilation.rule_file);
    if (status == 0) status = generated_compile(line, generated, compilation);
    dependencies_restore_variables();
    return status;
}

static int compile_as_it_is(struct command_line line, struct compilation compilation) {
    struct words arguments = command_line_words(line, ARGS_COMPILER | ARG_DEPENDENCY);
    add_input(&arguments, compilation.source);
    words_add_all(&arguments, compilation.flags);
    if (compilation.output) words_add_pair(&arguments, "-o", compilation.output);
    return compiler_call((struct compiler_call){arguments, .messages = compilation.messages});
}

static int produce(struct command_line line, struct compilation compilation) {
    return compilation.translated ? translate_and_compile(line, compilation)
                                  : compile_as_it_is(line, compilation);
}

int compile(struct command_line line, struct compilation compilation) {
    bool is_protected = is_monitor_c(compilation.source) && !compilation.output_is_temporary &&
                        !command_line_has(line, "-fsyntax-only");
    if (!is_protected) return produce(line, compilation);
    /* The rule for a translated file comes from another call, which names its target itself. */
    struct command_line seen = line;
    if (compilation.translated) seen = command_line_parse(command_line_words(line, ARGS_COMPILER));
    struct draft draft = draft_start(seen, compilation.output);
    compilation.output = draft.path;
    return draft_finish(draft, produce(line, compilation));
}
