/* What directives inside a function or a monitor change: macros, packing and warnings.
 *
 * Its parts are written in another order than they were read. Each must still be compiled with
 * the surroundings that it had, so lowering makes these changes again wherever it needs them. */
#ifndef MONC_PLAN_SURROUNDINGS_H
#define MONC_PLAN_SURROUNDINGS_H

#include "model/token.h"
#include "support/table.h"

enum aspect_kind { ASPECT_MACRO, ASPECT_PACKING, ASPECT_WARNINGS };

/* Something that a pragma can save and restore. */
struct aspect {
    enum aspect_kind kind;
    const char *macro;
};

struct change {
    const struct directive *directive;
    const struct aspect *aspect;
    int saves; /* 1 for a push, -1 for a pop */
};

struct surroundings {
    LIST(struct aspect *) aspects;
    LIST(struct change *) changes; /* in the order of the source */
    struct table macros;           /* names, to their aspects */
    struct table by_directive;
};

#endif
