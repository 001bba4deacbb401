/* The semaphore scheme at the top of --textbook output. */
#ifndef MONC_LOWER_TEXTBOOK_H
#define MONC_LOWER_TEXTBOOK_H

#include "lower/lowering.h"

bool textbook_has_part(const char *name);

/* `feature` is one that textbook.tpl tests. */
void use_feature(struct lowering *lowering, const char *feature);

/* The parts that the program calls, with the lines of the features that it uses. */
void put_textbook_scheme(struct lowering *lowering);

#endif
