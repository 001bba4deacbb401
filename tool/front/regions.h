/* What names mean inside a region (rule R3). */
#ifndef MONC_FRONT_REGIONS_H
#define MONC_FRONT_REGIONS_H

#include "model/unit.h"

/* The shadow must declare a region's bare fields before libclang can tell the object's type. This
 * guesses them from structs written in place, which usually saves a second parse. */
void guess_bare_names(struct unit *unit);

/* Corrects the guess from the types. False if the shadow has to be written again. */
bool settle_bare_names(struct unit *unit);

/* Makes NODE_LOCKED of each mention of a held object, and reports ambiguous bare names. */
void bind_regions(struct unit *unit);

#endif
