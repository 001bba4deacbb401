/* The front end's stages as text, for --dump. */
#ifndef MONC_FRONT_DUMP_H
#define MONC_FRONT_DUMP_H

#include "model/unit.h"

/* One line for each token and directive: its place, its text, and what is known of it. */
void dump_tokens(const struct unit *unit, FILE *stream);

#endif
