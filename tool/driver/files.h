/* File names and whole files. */
#ifndef MONC_DRIVER_FILES_H
#define MONC_DRIVER_FILES_H

#include "driver/words.h"

/* For "src/a.mc": "src/", "a.mc", "a", ".mc" and "src/a". The directory of "a.mc" is "". */
const char *path_directory(const char *path);
const char *path_name(const char *path);
const char *path_stem(const char *path);
const char *path_suffix(const char *path);
const char *path_without_suffix(const char *path);

/* The absolute path without links, or null if there is no such file. */
const char *path_resolved(const char *path);

/* These die if the working directory is gone. */
const char *working_directory(void);
const char *path_absolute(const char *path);

/* The files on PATH that have the name `program`, in order. */
struct words programs_called(const char *program);

/* The file that running `program` would start, or null. */
const char *path_of_program(const char *program);

bool is_regular_file(const char *path);

/* Whether both names lead to one regular file. */
bool same_file(const char *first, const char *second);

/* The paths of the files in `directory` whose names end in `suffix`, sorted. */
struct words files_in(const char *directory, const char *suffix);

/* Create the directory and its parents, for the user alone or as the umask allows. False, with
 * errno set, if that fails. */
bool make_directories(const char *path);
bool make_shared_directories(const char *path);

/* Null, with errno set, if the file cannot be read. */
const struct buffer *file_read(const char *path);

/* These die if they fail. */
const struct buffer *file_must_read(const char *path);
void file_must_write(const char *path, const char *text);

#endif
