/* From a source file to its tokens. */
#ifndef MONC_FRONT_PREPROCESS_H
#define MONC_FRONT_PREPROCESS_H

#include "front/verify.h"

/* Fills unit->tokens. False on failure, which has then been reported. A disagreement with the C
 * compiler is not reported, since it does not matter to a file without constructs. */
bool preprocess_unit(struct unit *unit, struct spellings *spellings, struct compiler *compiler,
                     struct disagreement *disagreement);

/* One step of that: reads all tokens into unit->tokens. */
void read_all_tokens(struct reader *reader);

#endif
