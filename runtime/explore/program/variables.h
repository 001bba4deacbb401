/* Finds the static or automatic variable at an address, down to the element and the field. */
#ifndef EXPLORE_VARIABLES_H
#define EXPLORE_VARIABLES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct Variable {
    const char *name;
    size_t integer_size; /* 0 if it is no integer */
} Variable;

bool variables_find(uintptr_t address, Variable *variable);

#endif
