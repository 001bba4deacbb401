#include "driver/output.h"

#include "driver/files.h"
#include "driver/interrupt.h"
#include "driver/report.h"
#include "driver/scratch.h"

#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

static mode_t mode_of_new_files(void) {
    mode_t mask = umask(0);
    umask(mask);
    return 0666 & ~mask;
}

/* /dev/stdout may lead to a regular file that others are writing too. */
bool is_standard_output(const char *path) {
    return !path || same_word(path, "-") || same_word(path, "/dev/stdout");
}

struct output output_prepare(const char *from, const char *path) {
    if (is_standard_output(path)) return (struct output){.contents = from, .direct = true};
    struct stat old;
    bool exists = stat(path, &old) == 0;
    if (exists && S_ISDIR(old.st_mode)) die("cannot write '%s': it is a directory", path);
    if (exists && access(path, W_OK) != 0) die_of_errno("write", path);
    if (exists && !S_ISREG(old.st_mode))
        return (struct output){.path = path, .contents = from, .direct = true};

    const char *resolved = path_resolved(path);
    struct output output = {resolved ? resolved : path, from, false, {0}};
    mode_t mode = exists ? old.st_mode & 0777 : mode_of_new_files();
    if (!replacement_prepare(&output.replacement, output.path, file_must_read(from), mode))
        die_of_errno("write", path);
    return output;
}

struct output output_prepare_text(const char *text, const char *path) {
    const char *draft = scratch_path("text");
    file_must_write(draft, text);
    return output_prepare(draft, path);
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
        print(file_must_read(output.contents));
    else if (output.direct ? !buffer_write_file(file_must_read(output.contents), output.path)
                           : !replacement_commit(output.replacement))
        die_of_errno("write", output.path);
}

void output_write(const char *path, const char *text) {
    output_commit(output_prepare_text(text, path));
}

void output_commit_all(const struct output *outputs, int count) {
    for (int i = 0; i < count; i++)
        if (outputs[i].direct) output_commit(outputs[i]);
    for (int i = 0; i < count; i++)
        if (!outputs[i].direct) output_commit(outputs[i]);
}
