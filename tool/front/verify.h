/* Compares monc's tokens with those of the C compiler's preprocessor. */
#ifndef MONC_FRONT_VERIFY_H
#define MONC_FRONT_VERIFY_H

#include "front/reader.h"

struct disagreement {
    struct place place;
    const char *text; /* null if there is none */
};

/* Gives each provisional token the compiler's spelling, and finds the first other difference. */
struct disagreement verify_tokens(struct reader *reader, const struct listing *listing);

#endif
