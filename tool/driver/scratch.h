/* Temporary files. They are removed when the command exits, or is interrupted. */
#ifndef MONC_DRIVER_SCRATCH_H
#define MONC_DRIVER_SCRATCH_H

/* A path for a file called `name`, alone in a new private directory. */
const char *scratch_path(const char *name);

/* Creates an empty file in the directory of `path`, so that it can be renamed to `path`.
 * Returns null, with errno set, if that fails. */
const char *scratch_file_beside(const char *path);

/* Removes them now, for a command that is about to exec. */
void scratch_remove_all(void);

/* Removes a file, or a directory with all in it. Links are not followed. */
void remove_tree(const char *path);

#endif
