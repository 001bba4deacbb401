/* The comment that explains a declaration: the one just above it, or else the one after it. */
#ifndef MONC_EDITOR_QUERIES_COMMENTS_H
#define MONC_EDITOR_QUERIES_COMMENTS_H

#include "model/symbol.h"

/* Both give null if there is none. `name` is where the symbol is declared. */
const char *comment_on(const struct symbol *symbol, const struct token *name);
const char *comment_on_macro(const struct macro *macro);

#endif
