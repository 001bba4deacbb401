/* Adds to a function's text what -fsanitize=thread leaves out. */
#ifndef MONC_EXPLORE_INSTRUMENT_REWRITE_H
#define MONC_EXPLORE_INSTRUMENT_REWRITE_H

#include "instrument/syntax.h"
#include <stdio.h>

struct rewriting {
    struct text *text;
    bool is_for_clang;
    FILE *facts;
    bool uses_arguments; /* set if main uses a parameter */
};

/* The functions that the added text calls. model/access.c defines them. */
extern const char rewrite_declarations[];

void rewrite_function(struct rewriting *rewriting, CXCursor function);

#endif
