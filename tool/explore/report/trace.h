/* Writes the story to a file. */
#ifndef MONC_EXPLORE_REPORT_TRACE_H
#define MONC_EXPLORE_REPORT_TRACE_H

#include <stdio.h>

/* Of the data in both formats. */
enum { TRACE_VERSION = 1 };

/* Dies unless the name ends in .html or .json, and the file could be written. */
void trace_check_path(const char *path);

/* An existing file is replaced only by a complete new one. */
void trace_write(const char *path);

void trace_write_page(FILE *out);
void trace_write_chrome(FILE *out);

#endif
