/* Writes the log of report/log.h. Any thread may call these; none changes errno. */
#ifndef MONC_EXPLORE_TRACER_RECORDER_H
#define MONC_EXPLORE_TRACER_RECORDER_H

#include "report/happening.h"

#include <monc/base.h>

/* Fills in the thread, the time, and what the site says. */
void monc_trace_record(monc_site site, struct happening happening);

/* Threads are numbered as they are started by a parbegin or parfor, or else first seen. */
int monc_trace_thread(void);
int monc_trace_new_thread(void);
void monc_trace_become(int thread);

#endif
