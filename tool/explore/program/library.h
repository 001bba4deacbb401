/* What the explorer knows about library functions, by name. */
#ifndef MONC_EXPLORE_PROGRAM_LIBRARY_H
#define MONC_EXPLORE_PROGRAM_LIBRARY_H

#include <stdbool.h>

/* glibc gives scanf and strtol other names under some standards. */
const char *library_plain_name(const char *name);

/* It touches none of the program's memory, does not block, and keeps no state. */
bool library_is_harmless(const char *name, const void *function);

/* What a verdict assumes once the program has called it, as a sentence; or null. */
const char *library_assumption(const char *name);

/* It could block every thread, or take the process or its signals away from the explorer. */
bool library_must_not_run(const char *name);

/* The compiler links it into programs by itself, and it touches none of their memory. */
bool library_is_compiler_support(const char *name);

bool library_prints(const char *name);
bool library_tries_lock(const char *name);
bool library_reads_clock(const char *name);
bool library_takes_deadline(const char *name);
bool library_waits_on_condition(const char *name);

#endif
