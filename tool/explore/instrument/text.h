/* One preprocessed C file, and the changes to it. No change adds a line, so places stay true. */
#ifndef MONC_EXPLORE_INSTRUMENT_TEXT_H
#define MONC_EXPLORE_INSTRUMENT_TEXT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdio.h>

struct stretch {
    size_t start, end;
};

struct text {
    char *bytes;
    size_t size;
    struct insertion *insertions;
    size_t insertion_count;
};

/* What is inserted at one offset comes out in the order of the calls. */
void text_insert(struct text *text, size_t offset, const char *words);

/* Puts `words` in place of the byte at `offset`. */
void text_replace(struct text *text, size_t offset, const char *words);

/* A copy of the original on one line. */
char *text_copy(const struct text *text, struct stretch stretch);

/* The offset of the next token, past white space and line markers. */
size_t text_skip_space(const struct text *text, size_t offset);

/* The last byte of the token before this offset; 0 if there is none. */
char text_byte_before(const struct text *text, size_t offset);

/* Moves `word` on to the next name or number outside literals. False if there is none. */
bool text_next_word(const struct text *text, struct stretch *word);
bool text_is(const struct text *text, struct stretch stretch, const char *word);

void text_write(struct text *text, FILE *out);

#endif
