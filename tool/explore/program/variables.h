/* Finds the static or automatic variable at an address. */
#ifndef MONC_EXPLORE_PROGRAM_VARIABLES_H
#define MONC_EXPLORE_PROGRAM_VARIABLES_H

#include "program/machine.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* The part of a variable that holds an address, down to the element and the field. */
struct variable {
    const char *name;
    size_t integer_size; /* 0 if it is no integer */
};

/* A whole variable. */
struct extent {
    uintptr_t start;
    size_t size;
    const struct declared *declared;
};

/* A frame of null stands for the static variables. */
bool variables_find(const struct frame *frame, uintptr_t address, struct variable *variable);
bool variables_find_extent(const struct frame *frame, uintptr_t address, struct extent *extent);

static inline bool variables_find_static(uintptr_t address, struct variable *variable) {
    return variables_find(NULL, address, variable);
}

/* A local variable, by its offset from the frame pointer on x86-64. */
struct local {
    int offset, size;
    bool is_scalar;
};

/* The local with this number, from 0, of the function at `code`; false after the last. */
bool variables_local(uintptr_t code, size_t number, struct local *local);

const char *variables_name(const struct extent *extent);

/* Whether its function, when at `code`, is outside the block that declares it. */
bool variables_is_out_of_scope(const struct extent *extent, uintptr_t code);

#endif
