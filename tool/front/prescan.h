/* A quick look at a file and the user's headers, to spare plain C the translator. */
#ifndef MONC_FRONT_PRESCAN_H
#define MONC_FRONT_PRESCAN_H

#include <stdbool.h>
#include <stddef.h>

/* False only if no choice of #if branches can give the file a construct, or a slip that the
 * translator would explain. */
bool prescan_needs_translation(const char *path, const char *const *include_dirs, size_t count);

#endif
