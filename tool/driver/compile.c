#include "driver/compile.h"

#include "driver/compiler.h"
#include "driver/dependencies.h"
#include "driver/stand_in.h"
#include "driver/translator.h"

#include <string.h>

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

/* The compiler applies one prefix map to a name, so monc's map has to include the user's. */
static const char *as_recorded(struct command_line line, const char *source) {
    const char *recorded = source;
    FOR_EACH_ARGUMENT (argument, line) {
        const char *word = argument->words[0];
        if (!starts_with(word, "-ffile-prefix-map=") && !starts_with(word, "-fdebug-prefix-map="))
            continue;
        const char *old = strchr(word, '=') + 1, *separator = strrchr(old, '=');
        if (separator && strncmp(source, old, (size_t)(separator - old)) == 0)
            recorded = formatted("%s%s", separator + 1, source + (separator - old));
    }
    return recorded;
}

static struct words arguments_for_generated_c(struct command_line line, const char *source,
                                              struct stand_in generated) {
    struct words arguments = {0};
    words_add_all(&arguments, generated.search_options);
    FOR_EACH_ARGUMENT (argument, line) {
        if ((argument->kind & ARGS_COMPILER) && !translator_inlines(argument))
            add_argument(&arguments, argument);
    }
    words_add(&arguments,
              formatted("-ffile-prefix-map=%s=%s", generated.path, as_recorded(line, source)));
    words_add_pair(&arguments, "-x", "c");
    words_add(&arguments, generated.path);
    return arguments;
}

static int run_compiler(struct words arguments, struct compilation compilation) {
    words_add_all(&arguments, compilation.flags);
    if (compilation.output) words_add_pair(&arguments, "-o", compilation.output);
    return compiler_run(arguments);
}

static int translate_and_compile(struct command_line line, struct compilation compilation) {
    const char *source = compilation.source->value;
    struct stand_in generated = stand_in_for(line, source);
    int status = translator_run(line, source, generated.path, NULL);
    if (status == 0)
        status = dependencies_write(line, source, compilation.rule_target, compilation.rule_file);
    if (status != 0) return status;
    return run_compiler(arguments_for_generated_c(line, source, generated), compilation);
}

int compile(struct command_line line, struct compilation compilation) {
    if (compilation.translated) return translate_and_compile(line, compilation);
    struct words arguments = command_line_words(line, ARGS_COMPILER | ARG_DEPENDENCY);
    add_input(&arguments, compilation.source);
    return run_compiler(arguments, compilation);
}
