/* Notation from textbooks and other languages, and other slips that C can only call nonsense. */
#ifndef MONC_FRONT_SLIPS_H
#define MONC_FRONT_SLIPS_H

#include "model/unit.h"

/* Runs once brackets are matched, before the scanner would stumble over them. */
void report_slips(struct unit *unit);

#endif
