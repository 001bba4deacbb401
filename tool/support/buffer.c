#include "support/buffer.h"

#include <errno.h>
#include <fcntl.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static void reserve(struct buffer *buffer, size_t capacity) {
    char *larger = arena_alloc(buffer->arena, capacity);
    if (buffer->bytes) memcpy(larger, buffer->bytes, buffer->length);
    buffer->bytes = larger;
    buffer->capacity = capacity;
}

void buffer_add(struct buffer *buffer, const char *bytes, size_t length) {
    if (!buffer->bytes || buffer->length + length >= buffer->capacity)
        reserve(buffer, 2 * (buffer->length + length) + 32);
    if (length) memcpy(buffer->bytes + buffer->length, bytes, length);
    buffer_truncate(buffer, buffer->length + length);
}

void buffer_put(struct buffer *buffer, const char *text) {
    buffer_add(buffer, text, strlen(text));
}

void buffer_add_utf8(struct buffer *buffer, uint32_t code) {
    static const unsigned char lead[] = {0, 0xC0, 0xE0, 0xF0};
    unsigned more = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    char bytes[4] = {(char)(lead[more] | code >> (6 * more))};
    for (unsigned i = 1; i <= more; i++) bytes[i] = (char)(0x80 | (code >> 6 * (more - i) & 0x3F));
    buffer_add(buffer, bytes, more + 1);
}

void buffer_format(struct buffer *buffer, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    buffer_put(buffer, arena_vformat(buffer->arena, format, arguments));
    va_end(arguments);
}

void buffer_truncate(struct buffer *buffer, size_t length) {
    buffer->length = length;
    if (buffer->bytes) buffer->bytes[length] = '\0';
}

const char *buffer_text(const struct buffer *buffer) {
    return buffer->bytes ? buffer->bytes : "";
}

bool buffer_read(struct buffer *buffer, int descriptor, size_t limit) {
    char chunk[1 << 16];
    while (buffer->length <= limit) {
        ssize_t got = read(descriptor, chunk, sizeof chunk);
        if (got == 0) break;
        if (got > 0) buffer_add(buffer, chunk, (size_t)got);
        if (got < 0 && errno != EINTR) return false;
    }
    return true;
}

bool buffer_read_file(struct buffer *buffer, const char *path, size_t limit) {
    int descriptor = open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0) return false;
    struct stat status;
    if (fstat(descriptor, &status) == 0 && (uintmax_t)status.st_size <= limit)
        reserve(buffer, buffer->length + (size_t)status.st_size + 1);
    bool whole = buffer_read(buffer, descriptor, limit);
    int cause = errno;
    close(descriptor);
    errno = cause;
    return whole;
}

bool buffer_write_file(const struct buffer *buffer, const char *path) {
    FILE *file = fopen(path, "wb");
    if (!file) return false;
    bool whole = fwrite(buffer_text(buffer), 1, buffer->length, file) == buffer->length;
    return fclose(file) == 0 && whole;
}

const char *quoted(struct arena *arena, const char *text) {
    struct buffer literal = {.arena = arena};
    buffer_put(&literal, "\"");
    for (const char *at = text; *at; at++) {
        bool starts_trigraph = at > text && at[-1] == '?' && *at == '?';
        if (*at == '"' || *at == '\\' || starts_trigraph) buffer_put(&literal, "\\");
        if ((unsigned char)*at < ' ')
            buffer_format(&literal, "\\%03o", (unsigned)*at);
        else
            buffer_add(&literal, at, 1);
    }
    buffer_put(&literal, "\"");
    return literal.bytes;
}

const char *unquoted(struct arena *arena, const char **cursor) {
    struct buffer path = {.arena = arena};
    const char *at = *cursor + 1;
    for (; *at && *at != '"'; at++) {
        char byte = *at;
        if (byte == '\\' && at[1]) {
            byte = *++at;
            if (byte == 'n') byte = '\n';
            if (byte == 't') byte = '\t';
            if (strspn(at, "01234567") >= 3) {
                byte = (char)((at[0] - '0') << 6 | (at[1] - '0') << 3 | (at[2] - '0'));
                at += 2;
            }
        }
        buffer_add(&path, &byte, 1);
    }
    *cursor = at + (*at != '\0');
    return buffer_text(&path);
}

bool starts_with(const char *text, const char *prefix) {
    return strncmp(text, prefix, strlen(prefix)) == 0;
}

bool ends_with(const char *text, const char *suffix) {
    size_t length = strlen(text);
    size_t tail = strlen(suffix);
    return length >= tail && strcmp(text + length - tail, suffix) == 0;
}

bool is_one_of(const char *word, const char *words) {
    if (!*word) return false;
    size_t length = strlen(word);
    for (const char *at = strstr(words, word); at; at = strstr(at + 1, word))
        if ((at == words || at[-1] == ' ') && (at[length] == ' ' || !at[length])) return true;
    return false;
}
