#include "driver/words.h"

#include <assert.h>
#include <ctype.h>
#include <string.h>

struct arena command_arena;

void *allocate(size_t size) {
    return arena_alloc(&command_arena, size);
}

char *formatted(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    char *text = arena_vformat(&command_arena, format, arguments);
    va_end(arguments);
    return text;
}

bool same_word(const char *first, const char *second) {
    return strcmp(first, second) == 0;
}

char *backslashed(const char *text, const char *special) {
    char *result = allocate(2 * strlen(text) + 1), *end = result;
    for (; *text; text++) {
        if (strchr(special, *text)) *end++ = '\\';
        *end++ = *text;
    }
    return result;
}

const struct buffer *with_replaced(const struct buffer *text, const char *old,
                                   const char *replacement) {
    assert(*old);
    struct buffer *result = NEW(&command_arena, struct buffer);
    result->arena = &command_arena;
    const char *rest = buffer_text(text), *end = rest + text->length;
    while (rest < end) {
        const char *found = strstr(rest, old);
        /* A string literal in preprocessed text may hold a zero byte. */
        const char *stop = found ? found : rest + strlen(rest) + 1;
        buffer_add(result, rest, (size_t)((stop < end ? stop : end) - rest));
        if (found) buffer_put(result, replacement);
        rest = found ? found + strlen(old) : stop;
    }
    return result;
}

void words_add(struct words *words, const char *word) {
    PUSH(&command_arena, *words, word);
}

void words_add_pair(struct words *words, const char *first, const char *second) {
    words_add(words, first);
    words_add(words, second);
}

void words_add_all(struct words *words, struct words more) {
    for (size_t i = 0; i < more.count; i++) words_add(words, more.items[i]);
}

/* Copies the word at `text` to `word` without its quotes, and returns what follows it. */
static const char *unquote_word(const char *text, char *word) {
    char quote = 0;
    for (; *text && (quote || !isspace((unsigned char)*text)); text++) {
        if (*text == '\\' && text[1])
            *word++ = *++text;
        else if (*text == quote)
            quote = 0;
        else if (!quote && (*text == '"' || *text == '\''))
            quote = *text;
        else
            *word++ = *text;
    }
    return text;
}

struct words words_split(const char *text) {
    struct words words = {0};
    char *space = allocate(strlen(text) + 1);
    for (;;) {
        while (isspace((unsigned char)*text)) text++;
        if (!*text) return words;
        text = unquote_word(text, space);
        words_add(&words, space);
        space += strlen(space) + 1;
    }
}

struct words lines_of(const char *text) {
    struct words lines = {0};
    while (*text) {
        size_t length = strcspn(text, "\n");
        words_add(&lines, arena_copy(&command_arena, text, length));
        text += length + (text[length] == '\n');
    }
    return lines;
}
