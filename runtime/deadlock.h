/* Finds out, when MONC_DEADLOCK=1, that every thread of the process is blocked for good. */
#ifndef MONC_DEADLOCK_H
#define MONC_DEADLOCK_H

#include "latch.h"
#include "thread.h"

#pragma GCC visibility push(hidden)

#define DEADLOCK_PERIOD (250 * MILLISECOND)

/* One for the process. A thread is listed once for each copy of the runtime that it has used. */
typedef struct {
    bool is_on;
    monc_latch latch;
    unsigned process; /* whose threads these are */
    monc_link *threads;
    monc_thread *by_id[509];
    int stuck;
    monc_time last_look;
    int suspects; /* how many threads the last look found, all blocked, if none has moved since */
    int unlisted; /* those of them that are not in `threads` */
} monc_watch;

void monc_deadlock_read_setting(monc_watch *watch);
bool monc_deadlock_is_watched(void);
void monc_deadlock_after_fork(void);
void monc_deadlock_remove_copy(void);

/* The caller joins or leaves the list of threads that reports describe. */
void monc_deadlock_add_thread(void);
void monc_deadlock_remove_thread(void);

/* Between these two the caller is stuck: it sleeps with no time limit, and looks now and then.
 * The first returns how often. */
monc_time monc_deadlock_begin_wait(void);
void monc_deadlock_end_wait(void);

/* Does not return if there is a deadlock. */
void monc_deadlock_look(void);

/* The record that speaks for a thread: the one in which it is stuck, if any. Null if unlisted. */
const monc_thread *monc_find_thread(long id);

/* The listed thread that `thread` is joining, or null. */
const monc_thread *monc_joined_thread(const monc_link *threads, const monc_thread *thread);

/* Describes each of a ring of threads, and every cycle among them. */
void monc_report_deadlock(const monc_link *threads, int unlisted);

#pragma GCC visibility pop

#endif
