/* One file, read as `monc check` would read it, with the editor's unsaved texts. */
#ifndef MONC_EDITOR_ANALYSIS_ANALYSIS_H
#define MONC_EDITOR_ANALYSIS_ANALYSIS_H

#include "driver/findings.h"
#include "editor/analysis/mirror.h"
#include "editor/protocol/settings.h"
#include "front/front.h"
#include "plan/plan.h"

enum depth { DEPTH_NAMES, DEPTH_MESSAGES };

struct analysis {
    struct arena arena;
    struct arena strings; /* what the command's arena gained meanwhile */
    const char *path, *directory;
    struct source *text; /* the unit's source has the same offsets, but may have parts blanked */
    struct flags flags;
    struct mirror mirror;
    json_t *inputs; /* the other files that count, or would if they existed, to their stamps */

    struct compiler compiler;
    struct unit unit;
    bool has_model;
    const struct plan *plan; /* null if there are errors */
    struct diagnostics diagnostics;
    struct findings findings; /* the C compiler's */
};

/* If `text` is null, it is the file's current one. Temporary files go to `directory`, and standard
 * error must go to its log. */
struct analysis *analyse(const char *path, const char *text, const char *directory,
                         enum depth depth);
void analysis_free(struct analysis *analysis);

const char *error_log_in(const char *directory);

/* Changes whenever the file does; 0 if there is none. */
json_int_t stamp_of_file(const char *path);

const char *uri_of_source(const struct analysis *analysis, const struct source *source);
json_t *location_value(const struct analysis *analysis, struct place place);

#endif
