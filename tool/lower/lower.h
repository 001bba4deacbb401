/* From the model to C. */
#ifndef MONC_LOWER_LOWER_H
#define MONC_LOWER_LOWER_H

#include "model/unit.h"
#include "support/buffer.h"

struct lower_options {
    bool textbook, no_lines, no_proxy, remarks;
};

/* The unit has no errors. What cannot be expressed in C is reported. */
struct buffer lower_unit(struct unit *unit, struct lower_options options);

/* C to append to the lowered unit, whose assembly tells the size of each monitor type; or "". */
const char *layout_probe(struct unit *unit);

/* Declarations for plain C and C++. `assembly` is that of the probe. */
struct buffer lower_header(struct unit *unit, const char *assembly);

#endif
