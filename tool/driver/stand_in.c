/* A stand-in is never put in the user's directories, so it reaches the headers beside the source
 * through -iquote. But -iquote comes too late for the source, after the user's own, and too early
 * for other headers, before -I. That shows only where src/x.h has a namesake on the search path.
 * Two files of one line each then put it right:
 *
 *     x.h beside the stand-in, which only the stand-in finds:   #include "/home/me/src/./x.h"
 *     x.h in a "shield" directory, searched just before src:    #include <x.h>
 */
#include "driver/stand_in.h"

#include "driver/files.h"
#include "driver/report.h"
#include "driver/scratch.h"
#include "driver/search_path.h"

#include <ctype.h>
#include <string.h>
#include <sys/stat.h>

/* Links can make a directory endless. */
enum { MAX_NAMESAKE_DEPTH = 8 };

/* Each ends in a slash, or is empty. */
struct directories {
    const char *source;   /* as the user wrote it */
    const char *absolute; /* the same, in a spelling that nothing else uses */
    const char *stand_in, *shield;
};

static void write_forwarder(const char *path, const char *shown_name, const char *header) {
    if (!make_directories(path_directory(path))) die_of_errno("create", path);
    file_must_write(
        path, formatted("#line 1 %s\n#include %s\n", quoted(&command_arena, shown_name), header));
}

static void forward(const struct directories *directories, const char *name) {
    const char *shown = formatted("%s%s", directories->source, name);
    const char *real = formatted("%s%s", directories->absolute, name);
    write_forwarder(formatted("%s%s", directories->stand_in, name), shown,
                    strchr(real, '"') ? formatted("<%s>", real) : formatted("\"%s\"", real));
    write_forwarder(formatted("%s%s", directories->shield, name), shown, formatted("<%s>", name));
}

/* Forwards the files of the source's `subdirectory` that `other` has too. Returns how many. */
static size_t forward_namesakes(const struct directories *directories, const char *other,
                                const char *subdirectory, int depth) {
    size_t count = 0;
    struct words files = files_in(formatted("%s%s", directories->absolute, subdirectory), "");
    for (size_t i = 0; i < files.count; i++) {
        const char *name = formatted("%s%s", subdirectory, path_name(files.items[i]));
        struct stat ours, theirs;
        if (stat(formatted("%s/%s", other, name), &theirs) != 0) continue;
        if (stat(files.items[i], &ours) != 0) continue;
        if (ours.st_dev == theirs.st_dev && ours.st_ino == theirs.st_ino) continue;
        if (S_ISREG(ours.st_mode) && S_ISREG(theirs.st_mode)) {
            forward(directories, name);
            count++;
        } else if (S_ISDIR(ours.st_mode) && S_ISDIR(theirs.st_mode) && depth < MAX_NAMESAKE_DEPTH) {
            count += forward_namesakes(directories, other, formatted("%s/", name), depth + 1);
        }
    }
    return count;
}

/* As deep in an empty tree as `directory` is, so that "../x.h" finds nothing there. */
static const char *deep_scratch_path(const char *directory, const char *name) {
    for (const char *c = directory; *c; c++)
        if (*c == '/') name = formatted("_/%s", name);
    return scratch_path(name);
}

static void add_alias(struct stand_in *stand_in, const char *temporary, const char *original) {
    struct alias alias = {temporary, original};
    PUSH(&command_arena, stand_in->aliases, alias);
}

struct stand_in stand_in_for(struct command_line line, const char *source) {
    const char *directory = path_directory(source);
    const char *resolved = path_resolved(formatted("%s.", directory));
    if (!resolved) die_of_errno("read", source);
    struct stand_in stand_in = {.path = deep_scratch_path(resolved, path_name(source))};
    add_alias(&stand_in, path_directory(stand_in.path), directory);
    /* This option tells gcc not to look beside any file. */
    if (command_line_has(line, "-I-")) return stand_in;

    struct directories directories = {directory, formatted("%s/./", resolved),
                                      path_directory(stand_in.path),
                                      deep_scratch_path(resolved, "")};
    struct words search_path = include_directories(line);
    size_t namesakes = 0;
    for (size_t i = 0; i < search_path.count; i++)
        namesakes += forward_namesakes(&directories, search_path.items[i], "", 0);
    if (namesakes > 0) {
        words_add_pair(&stand_in.search_options, "-iquote", directories.shield);
        add_alias(&stand_in, directories.shield, directory);
        add_alias(&stand_in, directories.absolute, directory);
    }
    words_add_pair(&stand_in.search_options, "-iquote", *directory ? directory : ".");
    return stand_in;
}

/* clang writes the bytes that are not ASCII in octal; gcc does not. */
static const char *as_in_string(const char *path, bool in_octal) {
    struct buffer text = {.arena = &command_arena};
    for (const char *c = backslashed(path, "\"\\"); *c; c++) {
        unsigned char byte = (unsigned char)*c;
        bool is_escaped = iscntrl(byte) || (in_octal && !isascii(byte));
        buffer_format(&text, is_escaped ? "\\%03o" : "%c", byte);
    }
    return buffer_text(&text);
}

const struct buffer *with_original_names(const struct buffer *text, struct stand_in stand_in) {
    EACH (alias, stand_in.aliases) {
        const char *original = as_in_string(alias.original, false);
        const char *plain = as_in_string(alias.temporary, false);
        const char *octal = as_in_string(alias.temporary, true);
        text = with_replaced(text, plain, original);
        if (!same_word(plain, octal)) text = with_replaced(text, octal, original);
    }
    return text;
}
