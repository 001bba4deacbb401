/* Asks the C compiler which #if branches it takes, and what each #embed gives. */
#ifndef MONC_FRONT_PROBE_H
#define MONC_FRONT_PROBE_H

#include "front/listing.h"

/* Sets `is_live` on the branches of the listing's files, and `macro` on their #embed lines. False
 * on failure, which has then been reported. */
bool probe_directives(const struct listing *listing, struct spellings *spellings,
                      struct compiler *compiler);

#endif
