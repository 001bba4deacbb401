#include "driver/output.h"

#include "driver/files.h"
#include "driver/interrupt.h"
#include "driver/report.h"
#include "driver/scratch.h"

#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

static const struct buffer *must_read(const char *path) {
    const struct buffer *contents = file_read(path);
    if (!contents) die_of_errno("read", path);
    return contents;
}

static mode_t mode_of_new_files(void) {
    mode_t mask = umask(0);
    umask(mask);
    return 0666 & ~mask;
}

/* /dev/stdout may lead to a regular file that others are writing too. */
static bool is_standard_output(const char *path) {
    return !path || same_word(path, "-") || same_word(path, "/dev/stdout");
}

struct output output_prepare(const char *from, const char *path) {
    if (is_standard_output(path)) return (struct output){NULL, from, true};
    struct stat old;
    bool exists = stat(path, &old) == 0;
    if (exists && S_ISDIR(old.st_mode)) die("cannot write '%s': it is a directory", path);
    if (exists && access(path, W_OK) != 0) die_of_errno("write", path);
    if (exists && !S_ISREG(old.st_mode)) return (struct output){path, from, true};

    const char *resolved = path_resolved(path);
    const char *target = resolved ? resolved : path;
    const char *staged = scratch_file_beside(target);
    if (!staged || !buffer_write_file(must_read(from), staged)) die_of_errno("write", path);
    chmod(staged, exists ? old.st_mode & 0777 : mode_of_new_files());
    return (struct output){target, staged, false};
}

static void print(const struct buffer *contents) {
    if (fwrite(buffer_text(contents), 1, contents->length, stdout) == contents->length &&
        fflush(stdout) == 0)
        return;
    if (interrupt_pending()) exit(STATUS_SIGNAL + interrupt_pending());
    die_of_errno("write", "standard output");
}

void output_commit(struct output output) {
    if (!output.path)
        print(must_read(output.contents));
    else if (output.direct ? !buffer_write_file(must_read(output.contents), output.path)
                           : rename(output.contents, output.path) != 0)
        die_of_errno("write", output.path);
}

void output_commit_all(const struct output *outputs, int count) {
    for (int i = 0; i < count; i++)
        if (outputs[i].direct) output_commit(outputs[i]);
    for (int i = 0; i < count; i++)
        if (!outputs[i].direct) output_commit(outputs[i]);
}

static const char *aside_path, *aside_copy;
static bool accepted;

static void put_back(void) {
    if (!accepted || access(aside_path, F_OK) != 0) rename(aside_copy, aside_path);
}

void output_set_aside(const char *path) {
    struct stat old;
    if (lstat(path, &old) != 0 || !S_ISREG(old.st_mode)) return;
    aside_path = path;
    aside_copy = scratch_file_beside(path);
    /* Registered after the removal of temporary files, so it runs before that. */
    if (aside_copy && rename(path, aside_copy) == 0) atexit(put_back);
}

void output_accept(void) {
    accepted = true;
}
