#include "driver/dependencies.h"

#include "driver/compiler.h"
#include "driver/files.h"
#include "driver/report.h"
#include "driver/scratch.h"
#include "driver/stand_in.h"
#include "support/source.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* C compilers cannot read UTF-16, so such a source gets a stand-in. Others stand for themselves. */
static struct stand_in readable_form(struct command_line line, const char *path) {
    const char *problem;
    const struct source *source = source_load(&command_arena, path, &problem);
    if (!source || !source->was_utf16) return (struct stand_in){.path = path};
    struct stand_in copy = stand_in_for(line, path);
    struct buffer text = {.arena = &command_arena};
    buffer_add(&text, source->text, source->length);
    if (!buffer_write_file(&text, copy.path)) die_of_errno("write", copy.path);
    return copy;
}

static int preprocess(struct command_line line, struct stand_in input, struct words options) {
    struct words arguments = command_line_words(line, ARGS_PREPROCESSOR);
    words_add_all(&arguments, input.search_options);
    words_add_all(&arguments, options);
    words_add_all(&arguments, words_split("-w -E -o /dev/null -x c"));
    words_add(&arguments, input.path);
    return compiler_call((struct compiler_call){arguments, .skips_launcher = true});
}

static const char *as_in_rule(const char *path) {
    struct buffer name = {.arena = &command_arena};
    for (const char *c = backslashed(path, " #"); *c; c++)
        buffer_format(&name, *c == '$' ? "$%c" : "%c", *c);
    return buffer_text(&name);
}

static void name_originals_in_rule(const char *file, struct stand_in stand_in) {
    const struct buffer *rule = file_read(file);
    if (!rule) die("cannot name a UTF-16 file in this rule; use -MD or -MMD");
    EACH (alias, stand_in.aliases) {
        rule = with_replaced(rule, as_in_rule(alias.temporary), as_in_rule(alias.original));
    }
    if (!buffer_write_file(rule, file)) die_of_errno("write", file);
}

/* gcc writes a rule whenever it preprocesses with one of these in its environment. */
static struct {
    const char *name, *hidden_value;
} rule_variables[] = {{"DEPENDENCIES_OUTPUT", NULL}, {"SUNPRO_DEPENDENCIES", NULL}};

void dependencies_hide_variables(void) {
    for (size_t i = 0; i < COUNT_OF(rule_variables); i++) {
        const char *value = getenv(rule_variables[i].name);
        if (value) rule_variables[i].hidden_value = formatted("%s", value);
        unsetenv(rule_variables[i].name);
    }
}

bool dependencies_restore_variables(void) {
    bool any = false;
    for (size_t i = 0; i < COUNT_OF(rule_variables); i++) {
        if (!rule_variables[i].hidden_value) continue;
        setenv(rule_variables[i].name, rule_variables[i].hidden_value, 1);
        any = true;
    }
    return any;
}

static bool asks_for_rule(struct command_line line) {
    return command_line_has(line, "-MD") || command_line_has(line, "-MMD");
}

/* Whether the compiler would name the target after its -o, which is not the user's here. */
static bool needs_target(struct command_line line) {
    if (command_line_has(line, "-MT") || command_line_has(line, "-MQ")) return false;
    return asks_for_rule(line) ||
           (command_line_mentions(line, "-Wp,-MD, -Wp,-MMD,") && compiler_family() == FAMILY_CLANG);
}

static int write_rule(struct command_line line, const char *source, const char *target,
                      const char *file) {
    struct words options = command_line_words(line, ARG_DEPENDENCY);
    if (command_line_has(line, "-MF"))
        file = command_line_value(line, "-MF");
    else if (asks_for_rule(line))
        words_add_pair(&options, "-MF", file);
    if (needs_target(line)) words_add_pair(&options, "-MQ", target);
    struct stand_in input = readable_form(line, source);
    int status = preprocess(line, input, options);
    if (status == 0 && input.path != source) name_originals_in_rule(file, input);
    return status;
}

int dependencies_write(struct command_line line, const char *source, const char *target,
                       const char *file) {
    bool wanted = dependencies_restore_variables() || command_line_count(line, ARG_DEPENDENCY) > 0;
    int status = wanted ? write_rule(line, source, target, file) : 0;
    dependencies_hide_variables();
    return status;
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
    if (preprocess(line, readable_form(line, source), options) != 0) exit(STATUS_SOURCE_ERROR);
    const struct buffer *rule = file_read(path);
    return split_rule(rule ? buffer_text(rule) : "");
}

/* Objects and programs are not included, and rebuilding them should not pay for finding out. */
static bool could_be_included(const char *path) {
    bool is_product = access(path, X_OK) == 0 || is_one_of(path_suffix(path), ".o .d .sarif");
    return is_regular_file(path) && !is_product;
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
