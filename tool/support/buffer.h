/* Text that grows at its end. */
#ifndef MONC_SUPPORT_BUFFER_H
#define MONC_SUPPORT_BUFFER_H

#include "support/arena.h"

#include <stdbool.h>
#include <stdint.h>

/* Starts as {.arena = arena}. */
struct buffer {
    struct arena *arena;
    char *bytes;
    size_t length, capacity;
};

void buffer_add(struct buffer *buffer, const char *bytes, size_t length);
void buffer_put(struct buffer *buffer, const char *text);
void buffer_add_utf8(struct buffer *buffer, uint32_t code);
void buffer_format(struct buffer *buffer, const char *format, ...) PRINTF_LIKE(2);
void buffer_truncate(struct buffer *buffer, size_t length);
const char *buffer_text(const struct buffer *buffer);

/* Appends what `descriptor` holds, stopping soon after `limit` bytes. False, with errno, if it
 * cannot be read. */
bool buffer_read(struct buffer *buffer, int descriptor, size_t limit);
bool buffer_read_file(struct buffer *buffer, const char *path, size_t limit);
bool buffer_write_file(const struct buffer *buffer, const char *path);

/* `text` as a C string literal. */
const char *quoted(struct arena *arena, const char *text);

/* The text of the string literal at `*cursor`, which moves past it. */
const char *unquoted(struct arena *arena, const char **cursor);

bool starts_with(const char *text, const char *prefix);
bool ends_with(const char *text, const char *suffix);

/* Whether `word` is among `words`, which are separated by single spaces. */
bool is_one_of(const char *word, const char *words);

#endif
