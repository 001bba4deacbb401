/* Faults that leave nothing to parse: stray characters and unbalanced brackets. */
#ifndef MONC_FRONT_PUNCTUATION_H
#define MONC_FRONT_PUNCTUATION_H

#include "model/unit.h"

void report_stray_characters(struct unit *unit);

/* Sets each token's `match` and `enclosing`, or reports the likeliest mistake and is false. */
bool match_brackets(struct unit *unit);

/* Of the token's line, in columns. */
size_t indentation(const struct token *token);

#endif
