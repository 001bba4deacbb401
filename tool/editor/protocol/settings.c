#include "editor/protocol/settings.h"

#include "editor/protocol/values.h"

struct settings settings;

bool editor_supports(const char *capability) {
    return json_is_true(
        value_at(value_at(settings.editor, "capabilities.textDocument"), capability));
}
