/* Finds out, when MONC_DEADLOCK=1, that every thread of the process is blocked for good. */
#ifndef MONC_DEADLOCK_H
#define MONC_DEADLOCK_H

#include "thread.h"

#define DEADLOCK_PERIOD (250 * MILLISECOND)

bool monc_deadlock_is_watched(void);

/* The caller joins or leaves the list of threads that reports describe. */
void monc_deadlock_add_thread(void);
void monc_deadlock_remove_thread(void);

/* Between these two the caller is stuck: it sleeps with no time limit, and looks now and then. */
void monc_deadlock_begin_wait(void);
void monc_deadlock_end_wait(void);

/* Does not return if there is a deadlock. */
void monc_deadlock_look(void);

/* The listed thread that `thread` is joining, or null. */
const monc_thread *monc_joined_thread(const monc_link *threads, const monc_thread *thread);

/* Describes each of a ring of threads, and every cycle among them. */
void monc_report_deadlock(const monc_link *threads, int unlisted);

#endif
