/* Symbols that keep files with different options from being linked; see <monc/agreement.h>. */
#ifndef MONC_LOWER_AGREEMENT_H
#define MONC_LOWER_AGREEMENT_H

#include "lower/lowering.h"

/* `subject` is a monitor, or the declarator of a shared variable or type. It may need none. */
void put_agreement(struct lowering *lowering, const void *subject, const struct token *at);

/* The attribute for a string literal, or for null the default. */
const char *visibility_text(struct lowering *lowering, const char *kind);

#endif
