/* Finds the regular files of a directory tree, without following symbolic links. Plain C. */
#ifndef WALK_H
#define WALK_H

#include <stdbool.h>

/* Gets each file with 0, and each path that cannot be examined with an errno value. Returns
 * whether to go on. */
typedef bool visitor(const char *path, int error);

/* Returns false if `visit` stopped the walk. */
bool walk(const char *path, visitor *visit);

#endif
