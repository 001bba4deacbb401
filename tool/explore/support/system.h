/* What the explorer needs from the system for itself. None of these returns on failure. */
#ifndef MONC_EXPLORE_SUPPORT_SYSTEM_H
#define MONC_EXPLORE_SUPPORT_SYSTEM_H

#include <stdbool.h>
#include <stddef.h>

#define COUNT_OF(array) (sizeof(array) / sizeof *(array))

/* For the path that every access takes. */
#define INLINE inline __attribute__((always_inline))
#define RARE __attribute__((noinline))

enum { STATUS_ERROR = 2 };

/* Prints an error and exits with that status. */
_Noreturn void die(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* Zeroed memory that costs nothing until it is touched. */
void *reserve(size_t size);

/* The same at a given address. False if that is taken, or there is no room. */
bool reserve_at(void *address, size_t size);

/* As reserve, shared with the processes forked later. */
void *reserve_shared(size_t size);

void *resize(void *block, size_t size);
char *text_format(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* The whole content of an open file, followed by a null byte. */
char *read_all(int descriptor, size_t *size);

double seconds_now(void);

#endif
