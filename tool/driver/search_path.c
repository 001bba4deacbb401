#include "driver/search_path.h"

#include "driver/layout.h"

#include <stdlib.h>
#include <string.h>

static void add_directories_of(struct words *directories, struct command_line line,
                               const char *option) {
    FOR_EACH_ARGUMENT (argument, line) {
        if (same_word(argument->name, option)) words_add(directories, argument->value);
    }
}

static void add_directories_in_variable(struct words *directories, const char *variable) {
    for (const char *rest = getenv(variable); rest && *rest;) {
        int length = (int)strcspn(rest, ":");
        words_add(directories, length ? formatted("%.*s", length, rest) : ".");
        rest += length + (rest[length] == ':');
    }
}

struct words include_directories(struct command_line line) {
    struct words directories = {0};
    add_directories_of(&directories, line, "-iquote");
    add_directories_of(&directories, line, "-I");
    add_directories_in_variable(&directories, "CPATH");
    add_directories_of(&directories, line, "-isystem");
    words_add(&directories, layout_include_directory());
    add_directories_in_variable(&directories, "C_INCLUDE_PATH");
    add_directories_of(&directories, line, "-idirafter");
    return directories;
}
