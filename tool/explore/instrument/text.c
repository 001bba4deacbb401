#include "instrument/text.h"

#include "support/system.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

struct insertion {
    size_t offset, order;
    const char *words;
    bool replaces;
};

static void add(struct text *text, size_t offset, const char *words, bool replaces) {
    size_t count = text->insertion_count++;
    bool is_full = (count & (count - 1)) == 0;
    if (is_full)
        text->insertions = resize(text->insertions, (2 * count + 1) * sizeof *text->insertions);
    text->insertions[count] = (struct insertion){offset, count, words, replaces};
}

void text_insert(struct text *text, size_t offset, const char *words) {
    add(text, offset, words, false);
}

void text_replace(struct text *text, size_t offset, const char *words) {
    add(text, offset, words, true);
}

static bool starts_directive(const struct text *text, size_t offset) {
    return text->bytes[offset] == '#' && (offset == 0 || text->bytes[offset - 1] == '\n');
}

static size_t end_of_line(const struct text *text, size_t offset) {
    while (offset < text->size && text->bytes[offset] != '\n') offset++;
    return offset;
}

char *text_copy(const struct text *text, struct stretch stretch) {
    char *copy = resize(NULL, stretch.end - stretch.start + 1), *to = copy;
    for (size_t at = stretch.start; at < stretch.end; at++) {
        if (starts_directive(text, at)) at = end_of_line(text, at);
        *to++ = (char)(text->bytes[at] == '\n' ? ' ' : text->bytes[at]);
    }
    *to = '\0';
    return copy;
}

size_t text_skip_space(const struct text *text, size_t offset) {
    for (; offset < text->size; offset++) {
        if (starts_directive(text, offset))
            offset = end_of_line(text, offset);
        else if (!isspace((unsigned char)text->bytes[offset]))
            return offset;
    }
    return text->size;
}

char text_byte_before(const struct text *text, size_t offset) {
    while (offset-- > 0) {
        if (!isspace((unsigned char)text->bytes[offset])) return text->bytes[offset];
        if (text->bytes[offset] != '\n') continue;
        size_t line = offset;
        while (line > 0 && text->bytes[line - 1] != '\n') line--;
        if (starts_directive(text, line)) offset = line;
    }
    return 0;
}

static bool is_in_word(unsigned char byte) {
    return isalnum(byte) || byte == '_' || byte == '$' || !isascii(byte);
}

/* The offset of the closing quote, or of the end of the line. */
static size_t end_of_literal(const struct text *text, size_t offset) {
    char quote = text->bytes[offset++];
    while (offset < text->size && text->bytes[offset] != quote && text->bytes[offset] != '\n')
        offset += text->bytes[offset] == '\\' ? 2 : 1;
    return offset;
}

bool text_next_word(const struct text *text, struct stretch *word) {
    size_t at = word->end;
    for (; at < text->size && !is_in_word((unsigned char)text->bytes[at]); at++)
        if (text->bytes[at] == '"' || text->bytes[at] == '\'') at = end_of_literal(text, at);
    word->start = at;
    while (at < text->size && is_in_word((unsigned char)text->bytes[at])) at++;
    word->end = at;
    return word->start < word->end;
}

bool text_is(const struct text *text, struct stretch stretch, const char *word) {
    size_t length = stretch.end - stretch.start;
    return strlen(word) == length && memcmp(text->bytes + stretch.start, word, length) == 0;
}

static int by_place(const void *one, const void *other) {
    const struct insertion *first = one, *second = other;
    if (first->offset != second->offset) return first->offset < second->offset ? -1 : 1;
    return first->order < second->order ? -1 : 1;
}

void text_write(struct text *text, FILE *out) {
    qsort(text->insertions, text->insertion_count, sizeof *text->insertions, by_place);
    size_t written = 0;
    for (size_t i = 0; i < text->insertion_count; i++) {
        const struct insertion *insertion = &text->insertions[i];
        if (written < insertion->offset) {
            fwrite(text->bytes + written, 1, insertion->offset - written, out);
            written = insertion->offset;
        }
        /* The spaces keep the words from joining a token on either side. */
        if (*insertion->words) fprintf(out, " %s ", insertion->words);
        written += insertion->replaces;
    }
    fwrite(text->bytes + written, 1, text->size - written, out);
}
