/* Where the program's standard output and standard error go. */
#ifndef MONC_EXPLORE_REPORT_STREAMS_H
#define MONC_EXPLORE_REPORT_STREAMS_H

#include <stddef.h>

void streams_discard(void);

/* Both go to one buffer, in the order of the calls. */
void streams_capture(void);

/* Puts the real streams back. Returns what was captured, if anything. */
const char *streams_restore(size_t *size);

#endif
