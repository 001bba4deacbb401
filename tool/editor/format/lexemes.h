/* A file's tokens as they are written, with no preprocessing. */
#ifndef MONC_EDITOR_FORMAT_LEXEMES_H
#define MONC_EDITOR_FORMAT_LEXEMES_H

#include "front/lexer.h"

struct lexemes {
    struct source *source;
    struct span all;     /* those of directives too; `lead` is the end of the one before */
    struct span code;    /* copies of those outside directives, with `match` and `enclosing` set */
    struct table macros; /* the names that the file defines */
    const struct token *unbalanced; /* the first bracket without a partner, or null */
};

/* Both spans have a few TOKEN_END on either side. */
struct lexemes read_lexemes(struct arena *arena, struct source *source);

#endif
