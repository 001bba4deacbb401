/* Between Jansson's values and the command's strings. */
#ifndef MONC_DRIVER_JSON_H
#define MONC_DRIVER_JSON_H

#include <jansson.h>

/* The text of `value`, which is released. The `flags` are those of json_dumps. */
const char *json_text(json_t *value, size_t flags);

/* A string with U+FFFD in place of each byte of `text` that is not UTF-8. */
json_t *json_mended_string(const char *text);

#endif
