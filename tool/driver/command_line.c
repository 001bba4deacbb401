#include "driver/command_line.h"

#include "driver/files.h"
#include "driver/report.h"

#include <string.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MAX_RESPONSE_FILE_DEPTH = 64 };

/* Options that have the preprocessor itself write a rule, and take the next word as their value. */
static const char rule_options_with_value[] = "-MD -MMD -MF -MT -MQ -dependency-file";

/* -Wp,-DX,-MMD,x.d becomes -Wp,-DX -Wp,-MMD,x.d, so that each word has one purpose. */
static void split_preprocessor_options(const char *word, struct words *expanded) {
    char *rest = NULL;
    const char *option = strtok_r(formatted("%s", word + strlen("-Wp,")), ",", &rest);
    for (; option; option = strtok_r(NULL, ",", &rest)) {
        bool takes_value = is_one_of(option, rule_options_with_value) ||
                           is_one_of(option, "-D -U -I -include -isystem");
        const char *value = takes_value ? strtok_r(NULL, ",", &rest) : NULL;
        words_add(expanded, formatted("-Wp,%s%s%s", option, value ? "," : "", value ? value : ""));
    }
}

/* As in gcc, an @FILE that cannot be read stays as it is. */
static void expand_response_files(struct words words, struct words *expanded, int depth) {
    for (size_t i = 0; i < words.count; i++) {
        const char *word = words.items[i];
        const struct buffer *text = word[0] == '@' ? file_read(word + 1) : NULL;
        if (starts_with(word, "-Wp,") && strstr(word, ",-M"))
            split_preprocessor_options(word, expanded);
        else if (!text)
            words_add(expanded, word);
        else if (depth == MAX_RESPONSE_FILE_DEPTH)
            die("response file '%s' includes itself", word + 1);
        else
            expand_response_files(words_split(buffer_text(text)), expanded, depth + 1);
    }
}

/* `next` is the word after `word`, or null. */
static struct argument parse_option(const char *word, const char *next) {
    struct option_use option = option_find(word);
    struct argument argument = {option.kind, option.name, word + option.length, "none", {word}};
    bool takes_value = option.form == FORM_EITHER || option.form == FORM_LONG;
    if (takes_value && !*argument.value) {
        if (!next) die("missing value after '%s'", word);
        argument.value = argument.words[1] = next;
    } else if (option.form == FORM_LONG) {
        argument.value++;
    }
    return argument;
}

static bool is_relayed(const struct argument *argument) {
    return is_one_of(argument->name, "-Xpreprocessor -Xclang");
}

/* As in -Xpreprocessor -MMD -Xpreprocessor x.d. */
static void mark_relayed_rule_options(struct command_line line) {
    bool is_value = false;
    for (size_t i = 0; i < line.count; i++) {
        struct argument *argument = &line.arguments[i];
        if (!is_relayed(argument)) continue;
        bool takes_value = !is_value && is_one_of(argument->value, rule_options_with_value);
        if (is_value || takes_value || starts_with(argument->value, "-M"))
            argument->kind = ARG_DEPENDENCY;
        is_value = takes_value;
    }
}

static void check_discipline(const char *name) {
    if (!same_word(name, "hoare") && !same_word(name, "no_barging") && !same_word(name, "mesa"))
        die("unknown discipline '%s'; there are hoare, no_barging and mesa", name);
}

struct command_line command_line_parse(struct words words) {
    struct words expanded = {0};
    expand_response_files(words, &expanded, 0);
    struct command_line line = {allocate(expanded.count * sizeof(struct argument)), 0};
    const char *language = "none";
    for (size_t i = 0; i < expanded.count; i++) {
        const char *word = expanded.items[i];
        const char *next = i + 1 < expanded.count ? expanded.items[i + 1] : NULL;
        struct argument argument = word[0] == '-' && word[1]
                                       ? parse_option(word, next)
                                       : (struct argument){ARG_INPUT, "", word, language, {word}};
        if (argument.words[1]) i++;
        if (argument.kind == ARG_LANGUAGE) language = argument.value;
        if (same_word(argument.name, "--discipline")) check_discipline(argument.value);
        line.arguments[line.count++] = argument;
    }
    mark_relayed_rule_options(line);
    return line;
}

struct command_line command_line_without(struct command_line line, const char *name) {
    struct command_line rest = {allocate(line.count * sizeof(struct argument)), 0};
    FOR_EACH_ARGUMENT (argument, line) {
        if (!same_word(argument->name, name)) rest.arguments[rest.count++] = *argument;
    }
    return rest;
}

void command_line_allow(struct command_line line, unsigned kinds, const char *subcommand) {
    FOR_EACH_ARGUMENT (argument, line) {
        if (!(argument->kind & kinds))
            die("'monc %s' has no option '%s'; see 'monc --help'", subcommand, argument->words[0]);
    }
}

void command_line_require_inputs(struct command_line line) {
    if (command_line_count(line, ARG_INPUT) == 0) die("no input file");
    FOR_EACH_ARGUMENT (argument, line) {
        if (argument->kind == ARG_INPUT) require_readable(argument->value);
    }
}

void require_readable(const char *path) {
    struct stat status;
    if (stat(path, &status) != 0 || access(path, R_OK) != 0) die_of_errno("read", path);
    if (S_ISDIR(status.st_mode)) die("cannot read '%s': it is a directory", path);
}

const char *command_line_value(struct command_line line, const char *name) {
    const char *value = NULL;
    FOR_EACH_ARGUMENT (argument, line) {
        if (same_word(argument->name, name)) value = argument->value;
    }
    return value;
}

bool command_line_has(struct command_line line, const char *name) {
    return command_line_value(line, name) != NULL;
}

bool command_line_mentions(struct command_line line, const char *prefixes) {
    struct words list = words_split(prefixes);
    FOR_EACH_ARGUMENT (argument, line) {
        for (size_t i = 0; i < list.count && argument->kind != ARG_INPUT; i++)
            if (starts_with(argument->words[0], list.items[i]) ||
                same_word(argument->name, list.items[i]))
                return true;
    }
    return false;
}

size_t command_line_count(struct command_line line, unsigned kinds) {
    size_t count = 0;
    FOR_EACH_ARGUMENT (argument, line) {
        if (argument->kind & kinds) count++;
    }
    return count;
}

struct words command_line_words(struct command_line line, unsigned kinds) {
    struct words words = {0};
    FOR_EACH_ARGUMENT (argument, line) {
        if (argument->kind & kinds) add_argument(&words, argument);
    }
    return words;
}

void add_argument(struct words *words, const struct argument *argument) {
    words_add(words, argument->words[0]);
    if (argument->words[1]) words_add(words, argument->words[1]);
}

static bool has_language(const struct argument *input) {
    return !same_word(input->language, "none");
}

/* CMake passes -x c for a source whose suffix it does not know. */
bool is_monitor_c(const struct argument *argument) {
    return argument->kind == ARG_INPUT && strcasecmp(path_suffix(argument->value), ".mc") == 0 &&
           (!has_language(argument) || same_word(argument->language, "c"));
}

bool has_monitor_c(struct command_line line) {
    FOR_EACH_ARGUMENT (argument, line) {
        if (is_monitor_c(argument)) return true;
    }
    return false;
}

bool is_c_source(const struct argument *argument) {
    return is_monitor_c(argument) || same_word(argument->language, "c") ||
           (argument->kind == ARG_INPUT && ends_with(argument->value, ".c"));
}

bool is_source(const struct argument *argument) {
    static const char suffixes[] = ".c .i .h .s .S .sx .cc .cp .cxx .cpp .CPP .c++ .C .ii .hh .H "
                                   ".hpp .hxx .m .mi .mm .M .mii .ll .bc .f .F .f90 .F90";
    if (argument->kind != ARG_INPUT) return false;
    return is_monitor_c(argument) || has_language(argument) || same_word(argument->value, "-") ||
           is_one_of(path_suffix(argument->value), suffixes);
}
