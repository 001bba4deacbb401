/* The C compiler reads only files, so unsaved text is written to a temporary tree. It has the file
 * and the user's headers under their absolute paths: open ones as copies, the others as links. */
#ifndef MONC_EDITOR_ANALYSIS_MIRROR_H
#define MONC_EDITOR_ANALYSIS_MIRROR_H

#include "editor/analysis/flags.h"
#include "support/source.h"
#include "support/table.h"

struct mirror {
    const char *root;
    struct words search_dirs; /* real ones */
    struct words sought;      /* each place where a header was looked for */
    struct table is_sought;
};

/* Returns the flags as they apply to the mirror. */
struct words mirror_flags(struct mirror *mirror, const char *path, struct command_line line);

/* Adds the file with this text, and all that it may include. Returns its path in the mirror. */
const char *mirror_add(struct mirror *mirror, const char *path, const struct source *text);

/* A path outside the mirror stays as it is. */
const char *mirror_original(const struct mirror *mirror, const char *path);

#endif
