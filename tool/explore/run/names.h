/* The user's words for the data of a run. The texts last for ever. */
#ifndef MONC_EXPLORE_RUN_NAMES_H
#define MONC_EXPLORE_RUN_NAMES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Such as "flag[1]", "queue.lock" or "heap object 2". */
const char *names_of_address(uintptr_t address);

/* The number; or, if it is the address of something, words that are the same in every replay. */
const char *names_of_value(long long value);

/* Whether the variable is known to be an integer. */
bool names_is_integer(uintptr_t address, size_t size);

#endif
