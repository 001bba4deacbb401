/* Preprocessor lines in the output (rules S3 and S4). */
#ifndef MONC_LOWER_DIRECTIVES_H
#define MONC_LOWER_DIRECTIVES_H

#include "lower/lowering.h"

/* Refuses a build with assertions, if the translation was without. */
void pin_ndebug(struct lowering *lowering);

/* Those before `token`, each once, with the comments among them. */
void render_directives(struct lowering *lowering, struct token *token);

/* Those that were left behind because the token after them is not in the output. */
void render_leftover_directives(struct lowering *lowering, struct span span);

#endif
