#include "editor/analysis/flags.h"

#include "driver/files.h"
#include "editor/protocol/values.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* As a build would run it. */
struct command {
    const char *directory, *compiler;
    struct words words;
};

static const char *under(const char *directory, const char *path) {
    return *path == '/' ? path : formatted("%s/%s", directory, path);
}

/* ---- Finding the command ---- */

static size_t likeness(const json_t *entry, const char *home, const char *path) {
    const char *directory = string_at(entry, "directory"), *file = string_at(entry, "file");
    if (!directory || !file) return 0;
    file = canonical_path(under(under(home, directory), file));
    if (same_word(file, path)) return SIZE_MAX;
    if (!is_one_of(path_suffix(file), ".mc .c")) return 0;
    size_t common = 0;
    while (file[common] && file[common] == path[common]) common++;
    return 2 * common + ends_with(file, ".mc");
}

static struct command command_of_entry(const json_t *entry, const char *home) {
    const json_t *arguments = value_at(entry, "arguments");
    const char *line = string_at(entry, "command");
    struct words words = line && !arguments ? words_split(line) : (struct words){0};
    for (size_t i = 0; i < json_array_size(arguments); i++) {
        const char *word = json_string_value(json_array_get(arguments, i));
        if (word) words_add(&words, formatted("%s", word));
    }
    return (struct command){formatted("%s", under(home, string_at(entry, "directory"))),
                            words.count ? words.items[0] : "", words};
}

/* A file without an entry, such as a header, borrows that of the file whose path is most alike. */
static struct command read_database(struct flags *flags, const char *database, const char *path) {
    json_error_t error;
    json_t *entries = json_load_file(database, 0, &error);
    if (!json_is_array(entries))
        flags->problem =
            formatted("%s is not used: %s", database, entries ? "it is not a list" : error.text);
    const char *home = path_directory(database);
    const json_t *best = NULL;
    size_t most = 0;
    for (size_t i = 0; i < json_array_size(entries) && most < SIZE_MAX; i++) {
        size_t own = likeness(json_array_get(entries, i), home, path);
        if (own <= most) continue;
        best = json_array_get(entries, i);
        most = own;
    }
    struct command command = best ? command_of_entry(best, home) : (struct command){0};
    json_decref(entries);
    return command;
}

static struct command read_list(const char *list) {
    struct command command = {path_directory(list), .compiler = ""};
    const struct buffer *text = file_must_read(list);
    struct words lines =
        lines_of(source_from_bytes(&command_arena, list, buffer_text(text), text->length)->text);
    EACH (line, lines) {
        const char *word = line + strspn(line, " \t");
        int length = (int)strlen(word);
        while (length && strchr(" \t", word[length - 1])) length--;
        if (length) words_add(&command.words, formatted("%.*s", length, word));
    }
    return command;
}

/* Its directory is null if there is none. */
static struct command find_command(struct flags *flags, const char *path) {
    static const char *const names[] = {"compile_commands.json", "build/compile_commands.json",
                                        "compile_flags.txt"};
    for (int length = (int)strlen(path); length >= 0; length--) {
        for (size_t i = 0; path[length] == '/' && i < COUNT_OF(names); i++) {
            const char *file = formatted("%.*s/%s", length, path, names[i]);
            words_add(&flags->consulted, file);
            if (!is_regular_file(file)) continue;
            struct command command =
                ends_with(file, ".txt") ? read_list(file) : read_database(flags, file, path);
            if (command.directory) return command;
        }
    }
    return (struct command){0};
}

/* ---- Choosing its options ---- */

bool names_directory(const struct argument *argument) {
    return is_one_of(argument->name, "-I -iquote -isystem -idirafter");
}

bool names_header(const struct argument *argument) {
    return is_one_of(argument->name, "-include -imacros");
}

static bool is_harmless(const struct argument *argument) {
    if (argument->kind == ARG_MONC || argument->kind == ARG_WARNING) return true;
    if (is_one_of(argument->name, "-D -U -std= -O -ansi -pthread -nostdinc -trigraphs"))
        return true;
    return is_one_of(argument->words[0],
                     "-funsigned-char -fsigned-char -fshort-enums -fshort-wchar -fms-extensions "
                     "-ffreestanding -fgnu89-inline -fexceptions -fno-exceptions -fopenmp -fPIC "
                     "-fpic -ffast-math -fno-builtin -m32 -m64");
}

/* Another target's -m options would only stop this compiler. */
static bool suits_compiler(const struct argument *argument, struct command command) {
    const char *name = path_name(command.compiler);
    bool is_foreign = strstr(name, "-gcc") || strstr(name, "-cc") || strstr(name, "-clang");
    return same_word(argument->name, "-m") && (!is_foreign || getenv("MONC_CC"));
}

static struct words harmless_words(struct command command) {
    struct words kept = {0};
    struct command_line line = command_line_parse(command.words);
    FOR_EACH_ARGUMENT (argument, line) {
        /* gcc would read more options from such a file, even behind -D. */
        if (argument->value[0] == '@') continue;
        const char *path = canonical_path(under(command.directory, argument->value));
        if (names_directory(argument))
            words_add_pair(&kept, argument->name, path);
        else if (names_header(argument))
            words_add_pair(&kept, argument->name, is_regular_file(path) ? path : argument->value);
        else if (is_one_of(argument->name, "--sysroot -isysroot"))
            words_add_pair(&kept, "-isysroot", path);
        else if (is_harmless(argument) || suits_compiler(argument, command))
            add_argument(&kept, argument);
    }
    return kept;
}

struct flags flags_for(const char *path) {
    struct flags flags = {0};
    struct command command = find_command(&flags, path);
    if (!command.directory) return flags;
    /* Response files are named from there. A build directory may be gone. */
    if (chdir(command.directory) != 0 && chdir("/") != 0) return flags;
    flags.line = command_line_parse(harmless_words(command));
    return flags;
}
