#include "editor/analysis/mirror.h"

#include "driver/files.h"
#include "driver/report.h"
#include "editor/protocol/documents.h"
#include "editor/protocol/values.h"

#include <string.h>
#include <unistd.h>

/* Without `.` and `..`, so that no path leads out of the mirror. */
static const char *straightened(const char *path) {
    struct buffer result = {.arena = &command_arena};
    for (size_t length; *path; path += length + (path[length] == '/')) {
        length = strcspn(path, "/");
        const char *part = formatted("%.*s", (int)length, path);
        if (same_word(part, "..") && result.length)
            buffer_truncate(&result, (size_t)(strrchr(result.bytes, '/') - result.bytes));
        else if (length && !is_one_of(part, ". .."))
            buffer_format(&result, "/%s", part);
    }
    return buffer_text(&result);
}

static const char *image_of(const struct mirror *mirror, const char *path) {
    return formatted("%s%s", mirror->root, straightened(path));
}

/* What is there may be a link to the user's file, which must not be written through. */
static const char *clear_place(const struct mirror *mirror, const char *path) {
    const char *image = image_of(mirror, path);
    if (!make_directories(path_directory(image))) die_of_errno("create", image);
    unlink(image);
    return image;
}

static void add_includes(struct mirror *mirror, const char *path, const char *text);

/* Whether the header exists. */
static bool seek(struct mirror *mirror, const char *path) {
    const char *real = canonical_path(path);
    const struct document *document = document_with_path(real);
    bool exists = document || is_regular_file(real);
    const char *key = straightened(path);
    if (table_get(&mirror->is_sought, key)) return exists;
    table_set(&command_arena, &mirror->is_sought, key, key);
    words_add(&mirror->sought, real);
    const struct buffer *bytes = exists ? current_text(real) : NULL;
    if (!bytes) return exists;
    const char *image = clear_place(mirror, path);
    if (document ? !buffer_write_file(bytes, image) : symlink(real, image) != 0)
        die_of_errno("write", image);
    add_includes(mirror, path,
                 source_from_bytes(&command_arena, path, buffer_text(bytes), bytes->length)->text);
    return true;
}

static void seek_on_path(struct mirror *mirror, const char *name) {
    EACH (directory, mirror->search_dirs) seek(mirror, formatted("%s/%s", directory, name));
}

/* Any quoted name after `include` or `define` is tried: too many files do no harm. */
static void add_includes(struct mirror *mirror, const char *path, const char *text) {
    for (const char *at = text; (at = strchr(at, '#'));) {
        at += 1 + strspn(at + 1, " \t");
        bool includes = starts_with(at, "include");
        if (!includes && !starts_with(at, "define")) continue;
        at += strcspn(at, includes ? "\"<\n" : "\"\n");
        if (*at != '"' && *at != '<') continue;
        const char *name = formatted("%.*s", (int)strcspn(at + 1, "\">\n"), at + 1);
        if (*name == '/') continue;
        if (*at == '<' || !seek(mirror, formatted("%s%s", path_directory(path), name)))
            seek_on_path(mirror, name);
    }
}

const char *mirror_add(struct mirror *mirror, const char *path, const struct source *text) {
    table_set(&command_arena, &mirror->is_sought, straightened(path), path);
    const char *image = clear_place(mirror, path);
    struct buffer bytes = {.bytes = (char *)text->text, .length = text->length};
    if (!buffer_write_file(&bytes, image)) die_of_errno("write", image);
    add_includes(mirror, path, text->text);
    return image;
}

/* The real directories follow their images, for what add_includes could not foresee. */
struct words mirror_flags(struct mirror *mirror, const char *path, struct command_line line) {
    struct words flags = {0};
    FOR_EACH_ARGUMENT (argument, line) {
        if (!is_one_of(argument->name, "-I -iquote")) continue;
        words_add(&mirror->search_dirs, argument->value);
        words_add_pair(&flags, argument->name, image_of(mirror, argument->value));
    }
    words_add_pair(&flags, "-iquote", path_directory(path));
    FOR_EACH_ARGUMENT (argument, line) {
        bool is_forced = names_header(argument);
        if (is_forced && argument->value[0] == '/' && seek(mirror, argument->value)) {
            words_add_pair(&flags, argument->name, image_of(mirror, argument->value));
        } else if (argument->kind & ARGS_PREPROCESSOR) {
            if (is_forced) seek_on_path(mirror, argument->value);
            add_argument(&flags, argument);
        }
    }
    return flags;
}

const char *mirror_original(const struct mirror *mirror, const char *path) {
    return starts_with(path, mirror->root) ? straightened(path + strlen(mirror->root)) : path;
}
