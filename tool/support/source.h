/* A user's file, and places in it. */
#ifndef MONC_SUPPORT_SOURCE_H
#define MONC_SUPPORT_SOURCE_H

#include "support/arena.h"

#include <stdbool.h>
#include <stdint.h>

enum { SOURCE_SIZE_LIMIT = 64 << 20 };

/* The effect of a #line directive on the lines from `from` on. */
struct renumbering {
    uint32_t from, line;
    const char *path;
};

/* A header that is included twice is two sources. */
struct source {
    const char *path;
    const char *text; /* no byte-order mark; every line end is \n; a NUL follows */
    uint32_t length;
    bool was_utf16;
    LIST(uint32_t) line_starts;
    LIST(struct renumbering) renumberings;
    struct source *includer;
    uint32_t included_at;
    uint32_t claimed; /* while it is read: how much belongs to tokens so far */
};

struct place {
    struct source *source;
    uint32_t start, end;
};

/* As the user sees it, after any #line. */
struct position {
    const char *path;
    uint32_t line;
};

struct source *source_from_bytes(struct arena *arena, const char *path, const char *bytes,
                                 size_t length);

/* Null on failure, with the reason in `*problem`. */
struct source *source_load(struct arena *arena, const char *path, const char **problem);

/* Line numbers stay as they are. */
void source_replace_trigraphs(struct arena *arena, struct source *source);

/* Counts from 1 and ignores #line. */
uint32_t source_line_at(const struct source *source, uint32_t offset);

/* The whole line around `offset`, without its end. */
struct place source_line_around(struct source *source, uint32_t offset);

struct position source_position(const struct source *source, uint32_t offset);

/* Up to and including the last slash; "" if there is none. */
const char *directory_of(struct arena *arena, const char *path);

#endif
