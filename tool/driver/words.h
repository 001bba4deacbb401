/* Strings and lists of strings. All of them live until the command exits. */
#ifndef MONC_DRIVER_WORDS_H
#define MONC_DRIVER_WORDS_H

#include "support/buffer.h"

/* Zeroed, it is empty. */
struct words {
    const char **items;
    size_t count;
};

extern struct arena command_arena;

void *allocate(size_t size);
char *formatted(const char *format, ...) PRINTF_LIKE(1);
bool same_word(const char *first, const char *second);

/* A copy of `text` with a backslash before each of the `special` characters. */
char *backslashed(const char *text, const char *special);

/* A copy of `text` with `replacement` wherever it has `old`. */
const struct buffer *with_replaced(const struct buffer *text, const char *old,
                                   const char *replacement);

void words_add(struct words *words, const char *word);
void words_add_pair(struct words *words, const char *first, const char *second);
void words_add_all(struct words *words, struct words more);

/* Splits at white space as gcc splits a response file: quotes group, a backslash escapes. */
struct words words_split(const char *text);

/* Without their ends. */
struct words lines_of(const char *text);

#endif
