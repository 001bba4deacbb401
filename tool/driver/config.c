/* monc config --cflags | --libs */
#include "driver/layout.h"
#include "driver/report.h"
#include "driver/runtime_library.h"
#include "driver/subcommands.h"
#include "driver/unwinding.h"

#include <stdio.h>

int config_command(struct words words) {
    struct words flags = {0};
    struct command_line no_options = command_line_parse((struct words){0});
    if (words.count == 0) die("'monc config' needs '--cflags' or '--libs'");
    for (size_t i = 0; i < words.count; i++) {
        if (same_word(words.items[i], "--cflags")) {
            words_add(&flags, formatted("-I%s", layout_include_directory()));
            words_add_all(&flags, unwinding_options(no_options));
        } else if (same_word(words.items[i], "--libs")) {
            words_add_all(&flags, runtime_link_arguments(no_options, true));
        } else {
            die("'monc config' has no option '%s'; see 'monc --help'", words.items[i]);
        }
    }
    /* Escaped as pkg-config escapes them, for a shell that reads the line again. */
    for (size_t i = 0; i < flags.count; i++)
        printf("%s%c", backslashed(flags.items[i], " \t\"'\\$`&;|<>()*?[#"),
               i + 1 < flags.count ? ' ' : '\n');
    return 0;
}
