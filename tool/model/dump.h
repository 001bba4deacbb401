/* --dump=model: the tree of each function that has constructs. */
#ifndef MONC_MODEL_DUMP_H
#define MONC_MODEL_DUMP_H

#include "model/unit.h"

void print_model(const struct unit *unit, FILE *stream);

#endif
