/* From the model and its plan to C. Lowering decides nothing and refuses nothing. */
#ifndef MONC_LOWER_LOWER_H
#define MONC_LOWER_LOWER_H

#include "plan/plan.h"
#include "support/buffer.h"

struct buffer lower_unit(struct unit *unit, const struct plan *plan);

/* C to append to the lowered unit, whose assembly tells the size of each monitor type; or "". */
const char *layout_probe(const struct unit *unit);

/* The first monitor type whose size the probe's assembly does not tell, or null. */
const struct monitor *find_unmeasured(const struct unit *unit, const char *assembly);

/* Declarations for plain C and C++. `assembly` is that of the probe. */
struct buffer lower_header(const struct plan *plan, const char *assembly);

#endif
