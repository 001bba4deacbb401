/* Reading and making the protocol's values. Positions count UTF-16 units. */
#ifndef MONC_EDITOR_PROTOCOL_VALUES_H
#define MONC_EDITOR_PROTOCOL_VALUES_H

#include "support/source.h"

#include <jansson.h>

/* `path` is names with dots between them. Both give null if there is no such thing. */
json_t *value_at(const json_t *object, const char *path);
const char *string_at(const json_t *object, const char *path);

/* A string, even if `text` is not UTF-8. */
json_t *text_value(const char *text);

bool is_position(const json_t *value);
bool is_range(const json_t *value);
json_int_t line_of(const json_t *position);

/* Lines may end in any way. A position past the end of a line, or of the text, means that end. */
size_t offset_of(const char *text, size_t length, const json_t *position);

struct coordinates {
    uint32_t line, character;
};

struct coordinates coordinates_of(const struct source *source, uint32_t offset);
json_t *position_value(const struct source *source, uint32_t offset);
json_t *range_value(struct place place);

/* An absolute path without links, though the file need not exist. */
const char *canonical_path(const char *path);

/* A text that is no file, such as an untitled one, gets a path that is no file's. */
const char *path_of_uri(const char *uri);
const char *uri_of_path(const char *path);

#endif
