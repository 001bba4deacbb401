#include "driver/stand_in.h"

#include "driver/files.h"
#include "driver/report.h"
#include "driver/scratch.h"
#include "driver/search_path.h"

#include <unistd.h>

/* Whether a file in `directory` has a namesake elsewhere on the search path. */
static bool has_namesake(const char *directory, struct words search_path) {
    struct words files = files_in(directory, "");
    for (size_t d = 0; d < search_path.count; d++) {
        const char *other = path_resolved(search_path.items[d]);
        if (!other || same_word(other, directory)) continue;
        for (size_t f = 0; f < files.count; f++) {
            const char *name = path_name(files.items[f]);
            if (access(formatted("%s/%s", other, name), F_OK) == 0) return true;
        }
    }
    return false;
}

/* As deep in an empty tree as `directory` is, so that "../x.h" finds nothing there. */
static const char *deep_scratch_path(const char *directory, const char *name) {
    for (const char *c = directory; *c; c++)
        if (*c == '/') name = formatted("_/%s", name);
    return scratch_path(name);
}

/* The user's directories are best left alone, so a stand-in is normally elsewhere and reaches the
 * source's headers through -iquote. But -iquote also applies in other headers, where it could hide
 * a namesake; only a stand-in beside the source is exact then. */
struct stand_in stand_in_for(struct command_line line, const char *source) {
    const char *directory = path_directory(source);
    const char *resolved = path_resolved(formatted("%s.", directory));
    if (!resolved) die_of_errno("read", source);
    struct stand_in stand_in = {0};
    if (has_namesake(resolved, include_directories(line)))
        stand_in.path = scratch_file_beside(source);
    if (!stand_in.path) {
        stand_in.path = deep_scratch_path(resolved, path_name(source));
        words_add_pair(&stand_in.search_options, "-iquote", *directory ? directory : ".");
    }
    return stand_in;
}
