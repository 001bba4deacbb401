/* monc format [-i | --check] FILE... */
#include "editor/format/format.h"
#include "driver/command_line.h"
#include "driver/files.h"
#include "driver/output.h"
#include "driver/report.h"
#include "driver/subcommands.h"

#include <stdio.h>
#include <unistd.h>

enum action { ACTION_PRINT, ACTION_REWRITE, ACTION_CHECK };

/* Counts from 1; 0 if the texts are the same. */
static unsigned first_different_line(const char *one, const char *other) {
    unsigned line = 1;
    for (; *one == *other; one++, other++) {
        if (!*one) return 0;
        line += *one == '\n';
    }
    return line;
}

static struct buffer read_input(const char *path) {
    if (!same_word(path, "-")) return *file_must_read(path);
    struct buffer text = {.arena = &command_arena};
    if (!buffer_read(&text, STDIN_FILENO, SIZE_MAX)) die_of_errno("read", "standard input");
    return text;
}

static bool format_file(const char *path, enum action action) {
    struct buffer text = read_input(path);
    struct formatting result = format_text(path, text);
    if (result.lacks_tool) die("%s", result.problem);
    if (result.problem) {
        report("error: cannot format '%s': %s", path, result.problem);
        return false;
    }
    const char *laid_out = buffer_text(&result.text);
    unsigned line = first_different_line(buffer_text(&text), laid_out);
    if (action == ACTION_PRINT) output_write(NULL, laid_out);
    if (action == ACTION_REWRITE && line) output_write(path, laid_out);
    if (action != ACTION_CHECK || !line) return true;
    fprintf(stderr, "%s:%u:1: error: 'monc format' would change this line\n", path, line);
    return false;
}

int format_command(struct words words) {
    enum action action = ACTION_PRINT;
    struct words paths = {0};
    EACH (word, words) {
        if (same_word(word, "-i") || same_word(word, "--check")) {
            enum action asked = same_word(word, "-i") ? ACTION_REWRITE : ACTION_CHECK;
            if (action != ACTION_PRINT && action != asked) die("give '-i' or '--check', not both");
            action = asked;
        } else if (word[0] == '-' && word[1]) {
            die("'monc format' has no option '%s'; see 'monc --help'", word);
        } else {
            words_add(&paths, word);
        }
    }
    if (!paths.count) die("no input file");
    EACH (path, paths) {
        if (!same_word(path, "-"))
            require_readable(path);
        else if (action == ACTION_REWRITE)
            die("'-i' cannot rewrite standard input");
    }
    bool is_well = true;
    EACH (path, paths) is_well &= format_file(path, action);
    return is_well ? 0 : STATUS_SOURCE_ERROR;
}
