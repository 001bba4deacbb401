/* What is known about functions of the C library. */
#ifndef MONC_MODEL_LIBRARY_H
#define MONC_MODEL_LIBRARY_H

#include "model/symbol.h"

/* Whether it is one of `names`, as a system header declares it or the compiler has it built in. A
 * function of the user's that only has such a name is not. */
bool is_library_function(const struct symbol *function, const char *names);

/* It touches only what its arguments point to, keeps no pointer, and does the same on any thread:
 * no errno, no locale, no lock. */
bool is_known_harmless(const struct symbol *function);

/* It is harmless, and writes nothing. */
bool is_known_pure(const struct symbol *function);

/* It does the same on any thread that has the same errno and floating-point mode. */
bool is_known_portable(const struct symbol *function);

/* One of those, unless another file of the program replaces it. */
bool is_allocator(const struct symbol *function);

/* It is about the thread that calls it. */
bool is_known_bound(const struct symbol *function);

#endif
