#include "support/source.h"

#include "support/buffer.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>

static uint32_t utf16_unit(const unsigned char *bytes, size_t at) {
    bool big_endian = bytes[0] == 0xFE;
    return (uint32_t)bytes[at + !big_endian] << 8 | bytes[at + big_endian];
}

static struct buffer from_utf16(struct arena *arena, const unsigned char *bytes, size_t length) {
    struct buffer text = {.arena = arena};
    for (size_t at = 2; at + 1 < length; at += 2) {
        uint32_t code = utf16_unit(bytes, at);
        if (code >> 10 == 0x36 && at + 3 < length && utf16_unit(bytes, at + 2) >> 10 == 0x37) {
            at += 2;
            code = 0x10000 + ((code & 0x3FF) << 10 | (utf16_unit(bytes, at) & 0x3FF));
        }
        buffer_add_utf8(&text, code);
    }
    return text;
}

/* C compilers take \r\n and a lone \r for \n, so this changes no line number. */
static void take_lines(struct arena *arena, struct source *source, const char *bytes,
                       size_t length) {
    char *text = arena_alloc(arena, length + 4);
    PUSH(arena, source->line_starts, 0);
    char *end = text;
    for (size_t at = 0; at < length;) {
        const char *carriage_return = memchr(bytes + at, '\r', length - at);
        size_t run = carriage_return ? (size_t)(carriage_return - bytes) - at : length - at;
        end = mempcpy(end, bytes + at, run);
        at += run + 1;
        if (carriage_return && (at == length || bytes[at] != '\n')) *end++ = '\n';
    }
    for (const char *at = text; (at = memchr(at, '\n', (size_t)(end - at))); at++)
        PUSH(arena, source->line_starts, (uint32_t)(at + 1 - text));
    source->length = (uint32_t)(end - text);
    source->text = text;
}

struct source *source_from_bytes(struct arena *arena, const char *path, const char *bytes,
                                 size_t length) {
    struct source *source = NEW(arena, struct source);
    source->path = path;
    source->was_utf16 =
        length >= 2 && (memcmp(bytes, "\xFF\xFE", 2) == 0 || memcmp(bytes, "\xFE\xFF", 2) == 0);
    if (source->was_utf16) {
        struct buffer text = from_utf16(arena, (const unsigned char *)bytes, length);
        take_lines(arena, source, buffer_text(&text), text.length);
    } else {
        size_t mark = length >= 3 && memcmp(bytes, "\xEF\xBB\xBF", 3) == 0 ? 3 : 0;
        take_lines(arena, source, bytes + mark, length - mark);
    }
    return source;
}

/* In these encodings, the zero bytes around the first characters give them away. */
static const char *unreadable_encoding(const char *bytes, size_t length) {
    if (length < 4) return NULL;
    if (memcmp(bytes, "\xFF\xFE\0\0", 4) == 0 || memcmp(bytes, "\0\0\xFE\xFF", 4) == 0)
        return "it is in UTF-32; save it as UTF-8";
    if (!bytes[0] == !bytes[2] && !bytes[1] == !bytes[3] && !bytes[0] != !bytes[1])
        return "it seems to be in UTF-16 without a byte-order mark; save it as UTF-8";
    return NULL;
}

struct source *source_load(struct arena *arena, const char *path, const char **problem) {
    struct buffer file = {.arena = arena};
    struct stat status;
    bool too_large = stat(path, &status) == 0 && status.st_size > SOURCE_SIZE_LIMIT;
    if (!too_large && !buffer_read_file(&file, path, SOURCE_SIZE_LIMIT)) {
        *problem = strerror(errno);
        return NULL;
    }
    if (too_large || file.length > SOURCE_SIZE_LIMIT) {
        *problem = "it is over the limit of 64 MiB for one file";
        return NULL;
    }
    *problem = unreadable_encoding(buffer_text(&file), file.length);
    return *problem ? NULL : source_from_bytes(arena, path, buffer_text(&file), file.length);
}

void source_replace_trigraphs(struct arena *arena, struct source *source) {
    static const char third[] = "=(/)'<!>-";
    static const char meaning[] = "#[\\]^{|}~";
    if (!memmem(source->text, source->length, "??", 2)) return;
    struct buffer text = {.arena = arena};
    for (const char *at = source->text; at < source->text + source->length; at++) {
        const char *found = at[0] == '?' && at[1] == '?' && at[2] ? strchr(third, at[2]) : NULL;
        buffer_add(&text, found ? &meaning[found - third] : at, 1);
        if (found) at += 2;
    }
    source->line_starts.count = 0;
    take_lines(arena, source, buffer_text(&text), text.length);
}

uint32_t source_line_at(const struct source *source, uint32_t offset) {
    size_t low = 0;
    size_t high = source->line_starts.count;
    while (high - low > 1) {
        size_t middle = (low + high) / 2;
        *(source->line_starts.items[middle] <= offset ? &low : &high) = middle;
    }
    return (uint32_t)low + 1;
}

struct place source_line_around(struct source *source, uint32_t offset) {
    uint32_t line = source_line_at(source, offset);
    bool is_last = line == source->line_starts.count;
    return (struct place){source, source->line_starts.items[line - 1],
                          is_last ? source->length : source->line_starts.items[line] - 1};
}

struct position source_position(const struct source *source, uint32_t offset) {
    uint32_t line = source_line_at(source, offset);
    size_t low = 0;
    size_t high = source->renumberings.count;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (source->renumberings.items[middle].from <= line)
            low = middle + 1;
        else
            high = middle;
    }
    if (low == 0) return (struct position){source->path, line};
    const struct renumbering *latest = &source->renumberings.items[low - 1];
    return (struct position){latest->path, latest->line + (line - latest->from)};
}

const char *directory_of(struct arena *arena, const char *path) {
    const char *slash = strrchr(path, '/');
    return arena_copy(arena, path, slash ? (size_t)(slash + 1 - path) : 0);
}
