#include "editor/protocol/values.h"

#include "driver/files.h"
#include "driver/json.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

json_t *value_at(const json_t *object, const char *path) {
    size_t length = strcspn(path, ".");
    json_t *value = json_object_getn(object, path, length);
    return path[length] ? value_at(value, path + length + 1) : value;
}

const char *string_at(const json_t *object, const char *path) {
    return json_string_value(value_at(object, path));
}

json_t *text_value(const char *text) {
    json_t *value = json_string(text);
    return value ? value : json_mended_string(text);
}

static bool is_count(const json_t *value) {
    return json_is_integer(value) && json_integer_value(value) >= 0;
}

bool is_position(const json_t *value) {
    return is_count(value_at(value, "line")) && is_count(value_at(value, "character"));
}

bool is_range(const json_t *value) {
    return is_position(value_at(value, "start")) && is_position(value_at(value, "end"));
}

json_int_t line_of(const json_t *position) {
    return json_integer_value(value_at(position, "line"));
}

/* The first byte of a character counts for all of it. */
static unsigned utf16_units(char byte) {
    return ((byte & 0xC0) != 0x80) + ((unsigned char)byte >= 0xF0);
}

static bool ends_line(char byte) {
    return byte == '\n' || byte == '\r';
}

size_t offset_of(const char *text, size_t length, const json_t *position) {
    size_t at = 0;
    for (json_int_t lines = line_of(position); lines && at < length; at++) {
        bool is_half = text[at] == '\r' && at + 1 < length && text[at + 1] == '\n';
        lines -= ends_line(text[at]) && !is_half;
    }
    json_int_t units = json_integer_value(value_at(position, "character"));
    for (; at < length && !ends_line(text[at]) && units >= utf16_units(text[at]); at++)
        units -= utf16_units(text[at]);
    return at;
}

struct coordinates coordinates_of(const struct source *source, uint32_t offset) {
    struct coordinates coordinates = {.line = source_line_at(source, offset) - 1};
    for (uint32_t at = source->line_starts.items[coordinates.line]; at < offset; at++)
        coordinates.character += utf16_units(source->text[at]);
    return coordinates;
}

json_t *position_value(const struct source *source, uint32_t offset) {
    struct coordinates at = coordinates_of(source, offset);
    return json_pack("{s:i, s:i}", "line", (int)at.line, "character", (int)at.character);
}

json_t *range_value(struct place place) {
    return json_pack(
        "{s:o, s:o}", "start", position_value(place.source, place.start), "end",
        position_value(place.source, place.end < place.start ? place.start : place.end));
}

const char *canonical_path(const char *path) {
    const char *resolved = path_resolved(path);
    if (resolved) return resolved;
    resolved = path_resolved(path_directory(path));
    return resolved ? formatted("%s/%s", resolved[1] ? resolved : "", path_name(path)) : path;
}

static const char *escaped(const char *text, const char *kept) {
    struct buffer result = {.arena = &command_arena};
    for (; *text; text++) {
        if (isalnum((unsigned char)*text) || strchr(kept, *text))
            buffer_add(&result, text, 1);
        else
            buffer_format(&result, "%%%02X", (unsigned char)*text);
    }
    return buffer_text(&result);
}

const char *path_of_uri(const char *uri) {
    if (!starts_with(uri, "file:/")) return formatted("/no such file/%s.mc", escaped(uri, "-_"));
    const char *at = uri + strlen("file:");
    if (starts_with(at, "//")) at += 2 + strcspn(at + 2, "/");
    struct buffer path = {.arena = &command_arena};
    for (; *at; at++) {
        char byte = *at;
        if (byte == '%' && isxdigit((unsigned char)at[1]) && isxdigit((unsigned char)at[2])) {
            byte = (char)strtol((char[]){at[1], at[2], '\0'}, NULL, 16);
            at += 2;
        }
        buffer_add(&path, &byte, 1);
    }
    return canonical_path(path.length ? buffer_text(&path) : "/");
}

const char *uri_of_path(const char *path) {
    return formatted("file://%s", escaped(path, "/-._~"));
}
