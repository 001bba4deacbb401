/* Errors and warnings, read off the model. */
#ifndef MONC_CHECK_CHECK_H
#define MONC_CHECK_CHECK_H

#include "model/unit.h"

/* Lowering runs only if this reports no error, and relies on that. */
void check_unit(struct unit *unit);

#endif
