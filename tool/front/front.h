/* From a source file to the model. */
#ifndef MONC_FRONT_FRONT_H
#define MONC_FRONT_FRONT_H

#include "front/compiler.h"
#include "model/unit.h"

/* Long chains of operators or `else if` make deep trees, for libclang and for us. */
#define FRONT_STACK_SIZE (sizeof(void *) > 4 ? (size_t)1 << 30 : (size_t)1 << 27)

/* Errors of libclang's outside the constructs, which the C compiler may not share. */
struct deferred_errors {
    LIST(struct clang_error *) list;
    const struct shadow *shadow;
};

enum front_outcome {
    FRONT_FAILED, /* there is no model; the reason has been reported */
    FRONT_PLAIN_C,
    FRONT_MODEL /* though there may be errors */
};

enum front_outcome front_read(struct unit *unit, struct compiler *compiler,
                              enum discipline default_discipline, struct deferred_errors *deferred);

void report_deferred_errors(struct unit *unit, struct deferred_errors errors);

/* For when there is no output to try: reports those in whose function the C compiler finds an
 * error too. */
void report_confirmed_errors(struct unit *unit, struct compiler *compiler,
                             struct deferred_errors errors);

#endif
