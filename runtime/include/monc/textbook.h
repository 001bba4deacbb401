/* The semaphores behind `monc --textbook`. The scheme itself stands at the top of the generated
 * file. Like runtime.h, this comes before the user's first line and includes no libc header. */
#ifndef MONC_TEXTBOOK_H
#define MONC_TEXTBOOK_H

#include "base.h"
#include "parallel.h"
#include "stay.h"

#include "hide_macros.h"

/* ---- Semaphores. V gives its unit straight to the first thread in line. ---- */

/* Zeroed memory is 0. */
typedef struct monc_sem {
    struct monc_call *monc_line;
    int monc_value;
    unsigned monc_process; /* whose threads are in the line */
} monc_sem;

/* A weak semaphore, for entrants: after V any of them may pass, so one that cannot run keeps
 * nobody out. Zeroed memory is 1. */
typedef struct monc_mutex {
    monc_lock monc_as_lock;
} monc_mutex;

/* P returns the semaphore that let the thread pass, which monc_move may have made another. */
#define monc_P(s) monc_sem_P(s, MONC_IS_MUTEX(s))
#define monc_V(s) monc_sem_V(s, MONC_IS_MUTEX(s))
#define MONC_IS_MUTEX(s) __builtin_types_compatible_p(__typeof__(*(s)), monc_mutex)
const void *monc_sem_P(void *sem, monc_bool is_mutex) MONC_VERSIONED(monc_sem_P);
void monc_sem_V(void *sem, monc_bool is_mutex);

/* Between the V that gives a monitor up and the P that follows, another thread could get into
 * the line first. So a thread takes its place beforehand: by rank and then by arrival, or in front
 * of all. Its next P on that semaphore waits in this place. */
void monc_line_up(monc_sem *sem, monc_rank rank);
void monc_line_up_in_front(monc_sem *sem);

/* The rank of the first in line. An empty line is a misuse. */
monc_rank monc_first_rank(const monc_sem *sem, monc_site site);

/* Moves the first `how_many` in line, in their order, to the front or the back of another line. */
void monc_move_to_front(monc_sem *from, int how_many, monc_sem *to);
void monc_move_to_back(monc_sem *from, int how_many, monc_sem *to);

/* Whether anybody is in line. In the child of a fork, the parent's threads are not. */
monc_bool monc_has_line(const monc_sem *sem);

/* What a monitor needs beyond Hoare's scheme. A monitor is a monc_mutex, a monc_sem, an int and
 * this, in that order. */
typedef struct monc_extras {
    struct monc_call *guarded;     /* those who wait for a guard */
    struct monc_awaiter *awaiters; /* the same, where the scheme keeps a list of its own */
    void (*check)(void *monitor);  /* of the invariants, or null */
    int wait_count;                /* in all its conditions, for destroy */
    monc_bool is_set_up, is_setting_up;
    monc_bool has_own_list; /* such a scheme has been inside */
} monc_extras;

/* The caller joins or leaves those who wait for a guard. Its next P is on `sem`, which is 0. */
void monc_add_awaiter(monc_extras *extra, monc_sem *sem, const monc_guard *guard, monc_vars vars);
void monc_remove_awaiter(monc_extras *extra);

/* The semaphore of the oldest awaiter whose guard is true or depends on its thread, or null. The
 * second looks only at those who came after the caller. */
monc_sem *monc_first_ready(monc_extras *extra);
monc_sem *monc_next_ready(monc_extras *extra);

/* Call invariants or a guard that may call anything, on a thread that is in the middle of a wait.
 * It keeps its place in line, and cannot be cancelled meanwhile. */
void monc_run_check(void (*check)(void *monitor), void *monitor);
monc_bool monc_run_guard(const monc_guard *guard, monc_vars vars);

/* ---- Time limits ---- */

/* A moment on the monotonic clock; 0 for `ms <= 0`. NaN is a misuse. */
__extension__ typedef long long monc_deadline;
monc_deadline monc_deadline_in(double ms, monc_site site);
monc_bool monc_has_passed(monc_deadline deadline);

/* P(sem), but from the deadline on the thread stands in the mutex's line as well. Returns the
 * semaphore that let it pass, having left the other's line. Plain P and V cannot do this: a thread
 * blocked in P(mutex) would miss the V of a signaller that is waiting for it. */
const void *monc_P_or_enter(monc_sem *sem, monc_deadline deadline, monc_mutex *mutex);

/* ---- Notes for error messages and deadlock reports. They do not synchronise. ---- */

struct monc_monitor;

/* To enter twice is a misuse. If the thread ends inside, `pass_on` is called with the monitor. */
void monc_note_entry(void *monitor, void (*pass_on)(struct monc_monitor *monitor), monc_site site);
void monc_note_exit(const void *monitor);

/* The same for a scheme that keeps its own list of awaiters, and leaves the latest monitor. */
void monc_note_enter(void *monitor, void (*pass_on)(struct monc_monitor *monitor), monc_site site);
void monc_note_leave(monc_site site);

/* While the caller is in the monitor that it has just entered, monc_run_check calls `check`, if
 * not null, in place of its argument, whose library may have been unloaded. */
void monc_note_check(void (*check)(void *monitor));

/* Say what the next P is for. */
void monc_note_wait(const void *monitor, monc_site site);
void monc_note_signal(const void *monitor, monc_site site);
void monc_note_await(const void *monitor, const monc_guard *guard, monc_site site);

/* Misuses that the scheme finds. */
void monc_forbid_blocking(monc_bool is_setting_up, monc_site site);
void monc_forbid_waiters(monc_bool has_waiters, const monc_mutex *mutex, monc_site site);

#include "restore_macros.h"

#endif
