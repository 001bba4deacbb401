/* The facts of the model that need the whole unit. */
#ifndef MONC_FRONT_COMPLETION_H
#define MONC_FRONT_COMPLETION_H

#include "model/unit.h"

void link_shared_variables(struct unit *unit);
void complete_model(struct unit *unit);

#endif
