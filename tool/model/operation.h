/* The synchronising operations of the language, and one table of what they do. */
#ifndef MONC_MODEL_OPERATION_H
#define MONC_MODEL_OPERATION_H

#include <stdbool.h>
#include <stddef.h>

enum operation {
    OPERATION_NONE,

    OPERATION_WAIT,
    OPERATION_WAIT_FOR,
    OPERATION_SIGNAL,
    OPERATION_SIGNAL_ALL,
    OPERATION_EMPTY,
    OPERATION_WAITING,
    OPERATION_MIN_RANK,

    OPERATION_AWAIT, /* also `when` */
    OPERATION_AWAIT_FOR,

    OPERATION_P,
    OPERATION_V,
    OPERATION_TRY_P,
    OPERATION_P_FOR,

    OPERATION_COUNT
};

enum operand { OPERAND_NONE, OPERAND_CONDITION, OPERAND_GUARD, OPERAND_SEMAPHORE };

struct operation_traits {
    const char *name;     /* as the user writes it */
    const char *function; /* of the runtime */
    enum operand operand;
    bool blocks, signals, is_timed, is_ranked;
    bool can_be_misused; /* so its function is told where it is written */
};

const struct operation_traits *traits_of(enum operation operation);

/* Both give OPERATION_NONE if there is none. */
enum operation condition_operation_named(const char *name);
enum operation semaphore_operation_calling(const char *function);

#endif
