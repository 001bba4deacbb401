#include "driver/files.h"

#include "driver/report.h"

#include <dirent.h>
#include <errno.h>
#include <limits.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

const char *path_name(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

const char *path_directory(const char *path) {
    return formatted("%.*s", (int)(path_name(path) - path), path);
}

const char *path_without_suffix(const char *path) {
    const char *dot = strrchr(path_name(path), '.');
    return dot ? formatted("%.*s", (int)(dot - path), path) : path;
}

const char *path_suffix(const char *path) {
    return path + strlen(path_without_suffix(path));
}

const char *path_stem(const char *path) {
    return path_without_suffix(path_name(path));
}

const char *path_resolved(const char *path) {
    char resolved[PATH_MAX];
    return realpath(path, resolved) ? formatted("%s", resolved) : NULL;
}

const char *working_directory(void) {
    const char *directory = path_resolved(".");
    if (!directory) die_of_errno("find", ".");
    return directory;
}

const char *path_absolute(const char *path) {
    return *path == '/' ? path : formatted("%s/%s", working_directory(), path);
}

struct words programs_called(const char *program) {
    struct words paths = {0};
    for (const char *rest = getenv("PATH"); rest;) {
        int length = (int)strcspn(rest, ":");
        const char *path = formatted("%.*s%s/%s", length, rest, length ? "" : ".", program);
        if (access(path, X_OK) == 0) words_add(&paths, path);
        rest = rest[length] ? rest + length + 1 : NULL;
    }
    return paths;
}

const char *path_of_program(const char *program) {
    if (strchr(program, '/')) return program;
    struct words paths = programs_called(program);
    return paths.count > 0 ? paths.items[0] : NULL;
}

bool is_regular_file(const char *path) {
    struct stat status;
    return stat(path, &status) == 0 && S_ISREG(status.st_mode);
}

bool same_file(const char *first, const char *second) {
    struct stat a, b;
    return stat(first, &a) == 0 && stat(second, &b) == 0 && S_ISREG(a.st_mode) &&
           a.st_dev == b.st_dev && a.st_ino == b.st_ino;
}

struct words files_in(const char *directory, const char *suffix) {
    struct words paths = {0};
    struct dirent **entries = NULL;
    int count = scandir(directory, &entries, NULL, alphasort);
    for (int i = 0; i < count; i++) {
        const char *name = entries[i]->d_name;
        if (ends_with(name, suffix) && !same_word(name, ".") && !same_word(name, ".."))
            words_add(&paths, formatted("%s/%s", directory, name));
        free(entries[i]);
    }
    free(entries);
    return paths;
}

static bool make_directories_with(const char *path, mode_t mode) {
    if (mkdir(path, mode) == 0 || errno == EEXIST) return true;
    const char *slash = strrchr(path, '/');
    return errno == ENOENT && slash &&
           make_directories_with(formatted("%.*s", (int)(slash - path), path), mode) &&
           (mkdir(path, mode) == 0 || errno == EEXIST);
}

bool make_directories(const char *path) {
    return make_directories_with(path, 0700);
}

bool make_shared_directories(const char *path) {
    return make_directories_with(path, 0777);
}

const struct buffer *file_read(const char *path) {
    struct buffer *contents = NEW(&command_arena, struct buffer);
    contents->arena = &command_arena;
    return buffer_read_file(contents, path, SIZE_MAX) ? contents : NULL;
}

const struct buffer *file_must_read(const char *path) {
    const struct buffer *contents = file_read(path);
    if (!contents) die_of_errno("read", path);
    return contents;
}

void file_must_write(const char *path, const char *text) {
    struct buffer contents = {.arena = &command_arena};
    buffer_put(&contents, text);
    if (!buffer_write_file(&contents, path)) die_of_errno("write", path);
}
