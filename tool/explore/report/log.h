/* The log that the tracer writes during an ordinary run. It is a temporary file, mapped into the
 * program, so that it is whole however the program ends. */
#ifndef MONC_EXPLORE_REPORT_LOG_H
#define MONC_EXPLORE_REPORT_LOG_H

#include "report/happening.h"

#include <stddef.h>

#define LOG_VARIABLE "MONC_TRACE_LOG"

enum { LOG_SIZE = 16 << 20, LOG_MAX_RECORDS = 100000 };

/* Each record is a Happening, whose pointers to text mean nothing, followed by its name, position
 * and detail, each with a null byte. */
struct log {
    size_t used, count;
    bool is_full;
    char records[];
};

/* Adds its happenings to the story. Returns false if the run had more than it could hold. */
bool log_read(const char *path);

#endif
