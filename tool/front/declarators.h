/* Finding how locals are written, so that moved code can repeat their own words. */
#ifndef MONC_FRONT_DECLARATORS_H
#define MONC_FRONT_DECLARATORS_H

#include "model/unit.h"

/* Fills in `declarators` of each function that has constructs. */
void find_declarators(struct unit *unit);

#endif
