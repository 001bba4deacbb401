/* Finds the static or automatic variable at an address, down to the element and the field. */
#ifndef MONC_EXPLORE_PROGRAM_VARIABLES_H
#define MONC_EXPLORE_PROGRAM_VARIABLES_H

#include "program/machine.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct variable {
    const char *name;
    size_t integer_size; /* 0 if it is no integer */
};

bool variables_find_static(uintptr_t address, struct variable *variable);

/* Among the frames of the thread that is making this call. */
bool variables_find_on_stack(const struct call *call, const char *stack_top, uintptr_t address,
                             struct variable *variable);

#endif
