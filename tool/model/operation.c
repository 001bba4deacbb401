#include "model/operation.h"

#include <assert.h>
#include <string.h>

static const struct operation_traits operations[OPERATION_COUNT] = {
    [OPERATION_NONE] = {"", "", .operand = OPERAND_NONE},

    [OPERATION_WAIT] = {"wait", "monc_wait", OPERAND_CONDITION, .blocks = true, .is_ranked = true,
                        .can_be_misused = true},
    [OPERATION_WAIT_FOR] = {"wait_for", "monc_wait_for", OPERAND_CONDITION, .blocks = true,
                            .is_timed = true, .is_ranked = true, .can_be_misused = true},
    [OPERATION_SIGNAL] = {"signal", "monc_signal", OPERAND_CONDITION, .signals = true,
                          .can_be_misused = true},
    [OPERATION_SIGNAL_ALL] = {"signal_all", "monc_signal_all", OPERAND_CONDITION, .signals = true,
                              .can_be_misused = true},
    [OPERATION_EMPTY] = {"empty", "monc_empty", .operand = OPERAND_CONDITION},
    [OPERATION_WAITING] = {"waiting", "monc_waiting", .operand = OPERAND_CONDITION},
    [OPERATION_MIN_RANK] = {"min_rank", "monc_min_rank", OPERAND_CONDITION, .can_be_misused = true},

    [OPERATION_AWAIT] = {"await", "monc_await", OPERAND_GUARD, .blocks = true,
                         .can_be_misused = true},
    [OPERATION_AWAIT_FOR] = {"await_for", "monc_await_for", OPERAND_GUARD, .blocks = true,
                             .is_timed = true, .can_be_misused = true},

    [OPERATION_P] = {"P", "monc_semaphore_P", OPERAND_SEMAPHORE, .blocks = true,
                     .can_be_misused = true},
    [OPERATION_V] = {"V", "monc_semaphore_V", OPERAND_SEMAPHORE, .signals = true,
                     .can_be_misused = true},
    [OPERATION_TRY_P] = {"try_P", "monc_semaphore_try_P", OPERAND_SEMAPHORE,
                         .can_be_misused = true},
    [OPERATION_P_FOR] = {"P_for", "monc_semaphore_P_for", OPERAND_SEMAPHORE, .blocks = true,
                         .is_timed = true, .can_be_misused = true},
};

const struct operation_traits *traits_of(enum operation operation) {
    assert(operation < OPERATION_COUNT && operations[operation].name);
    return &operations[operation];
}

enum operation condition_operation_named(const char *name) {
    for (enum operation each = OPERATION_NONE; each < OPERATION_COUNT; each++) {
        const struct operation_traits *traits = traits_of(each);
        if (traits->operand == OPERAND_CONDITION && strcmp(traits->name, name) == 0) return each;
    }
    return OPERATION_NONE;
}

enum operation semaphore_operation_calling(const char *function) {
    for (enum operation each = OPERATION_NONE; each < OPERATION_COUNT; each++) {
        const struct operation_traits *traits = traits_of(each);
        if (traits->operand == OPERAND_SEMAPHORE && strcmp(traits->function, function) == 0)
            return each;
    }
    return OPERATION_NONE;
}
