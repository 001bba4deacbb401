/* libclang speaks of the shadow. These are the same faults in the terms of Monitor C. */
#ifndef MONC_FRONT_REWORDING_H
#define MONC_FRONT_REWORDING_H

#include "model/unit.h"

struct complaint {
    struct token *token;
    const char *text;
    const struct function *function; /* null outside any */
};

/* Reports the complaint in better words, if there are any. */
bool report_reworded(struct unit *unit, struct complaint complaint);

/* libclang's text without the names of the shadow's types. */
const char *tidied(struct unit *unit, const char *text);

/* The type of `q` in `q.name` or `q->name`; null if that is not plain. */
const struct type *receiver_before(const struct token *name);

#endif
