/* The constructs as C that clang-format lays out in the same shape. */
#ifndef MONC_EDITOR_FORMAT_DISGUISE_H
#define MONC_EDITOR_FORMAT_DISGUISE_H

#include "editor/format/lexemes.h"

/* What becomes of one token. `before` and `after` are tokens that the user did not write. */
struct mask {
    const char *before, *text, *after; /* each may be null */
    bool wants_space;                  /* in front of it, when the disguise is off */
};

struct disguise {
    struct arena *arena;
    const struct lexemes *lexemes;
    struct table masks; /* from where a token starts in the text */
};

/* There are no masks if the file has no constructs. */
struct disguise find_disguise(struct arena *arena, const struct lexemes *lexemes);

/* Never null. */
const struct mask *mask_of(const struct disguise *disguise, const struct token *token);

const char *disguised_text(const struct disguise *disguise);

#endif
