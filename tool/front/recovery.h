/* Reading the syntax, and going on after a slip in it. */
#ifndef MONC_FRONT_RECOVERY_H
#define MONC_FRONT_RECOVERY_H

#include "model/unit.h"

/* Matches brackets and finds the constructs. What holds an error is erased, so that later stages
 * can find the errors in the rest. False if the rest cannot be read either. */
bool read_syntax(struct unit *unit, enum discipline default_discipline);

#endif
