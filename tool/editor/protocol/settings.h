/* What the server was told when it started. */
#ifndef MONC_EDITOR_PROTOCOL_SETTINGS_H
#define MONC_EDITOR_PROTOCOL_SETTINGS_H

#include "driver/words.h"

#include <jansson.h>

struct settings {
    struct words compiler;
    const char *include_dir; /* holds monc/ */
    json_t *editor;          /* the parameters of `initialize`; null before that */
};

extern struct settings settings;

/* `capability` is a path under the editor's `textDocument` capabilities. */
bool editor_supports(const char *capability);

#endif
