/* Writing the user's files, so that a run that fails leaves them as they were (T3). */
#ifndef MONC_DRIVER_OUTPUT_H
#define MONC_DRIVER_OUTPUT_H

#include "driver/replacement.h"

/* New contents for `path`, which wait to take its place. */
struct output {
    const char *path;
    const char *contents;
    bool direct; /* `path` is a device or a pipe: it is written, not replaced */
    struct replacement replacement;
};

/* Does all that can fail of giving `path` the contents of the file `from`; dies if it does.
 * A null path or "-" is standard output. */
struct output output_prepare(const char *from, const char *path);
struct output output_prepare_text(const char *text, const char *path);
void output_commit(struct output output);

/* Both steps at once, for a text. */
void output_write(const char *path, const char *text);

/* Devices and pipes go first, because writing them can still fail. */
void output_commit_all(const struct output *outputs, int count);

/* True also for a null path. */
bool is_standard_output(const char *path);

#endif
