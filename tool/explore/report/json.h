#ifndef MONC_EXPLORE_REPORT_JSON_H
#define MONC_EXPLORE_REPORT_JSON_H

#include <stdio.h>

/* Writes a JSON string that is also safe inside an HTML script element. Bytes that are not UTF-8
 * are taken for Latin-1. */
void json_bytes(FILE *out, const char *bytes, size_t size);
void json_string(FILE *out, const char *text);

#endif
