/* What becomes of the user's files and directives in the output (rules S3 and S4). */
#ifndef MONC_PLAN_TEXT_H
#define MONC_PLAN_TEXT_H

#include "model/token.h"

struct plan;

struct directive_plan {
    const char *text;              /* null, or what to write in its place */
    const struct source *included; /* the user's file that it names, even if not read again */
    unsigned counter_debt;         /* values of __COUNTER__ to use up before it */
    bool is_dropped;
    bool is_refused;  /* a branch that gets an #error */
    bool is_detached; /* on #if: its lines are written together, apart from their text */
    bool is_pinned;   /* on #if: the live branch cannot be left out */
};

const struct directive_plan *plan_of_directive(const struct plan *plan,
                                               const struct directive *directive);

/* Whether its text goes into the output, and not its #include. */
bool is_inlined(const struct plan *plan, const struct source *source);

/* Whether the use of a macro, written as it stands, could give other tokens in the output. */
bool must_expand(const struct plan *plan, const struct expansion *use);

#endif
