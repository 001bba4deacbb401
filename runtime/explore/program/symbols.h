/* The user's words for addresses in the program. The texts last for ever. */
#ifndef EXPLORE_SYMBOLS_H
#define EXPLORE_SYMBOLS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* "FILE:LINE", or "" if that is unknown. */
const char *symbols_place(uintptr_t code);

/* Such as "flag[1]", "queue.lock" or "heap object 2". */
const char *symbols_name(uintptr_t address);

/* The number; or, if it is the address of something, words that are the same in every replay. */
const char *symbols_value(long long value);

/* Whether the variable is known to be an integer. */
bool symbols_is_integer(uintptr_t address, size_t size);

#endif
