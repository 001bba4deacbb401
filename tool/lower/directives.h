/* Preprocessor lines in the output (rules S3 and S4). */
#ifndef MONC_LOWER_DIRECTIVES_H
#define MONC_LOWER_DIRECTIVES_H

#include "lower/lowering.h"

/* These refuse a build with other -D options, where no branch in the output could. The second
 * goes at its end. */
void pin_options(struct lowering *lowering);
void confirm_constants(struct lowering *lowering);

/* Those before `token`, each once, with the comments among them. */
void render_directives(struct lowering *lowering, struct token *token);

/* Those that were left behind because the token after them is not in the output. */
void render_leftover_directives(struct lowering *lowering, struct span span);

#endif
