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
    struct monc_link *monc_line;
    int monc_change; /* the value, less the one it started with */
} monc_sem;

/* The same, but zeroed memory is 1. */
typedef struct monc_mutex {
    monc_sem monc_as_sem;
} monc_mutex;

/* P returns the semaphore that let the thread pass, which monc_move may have made another. */
#define monc_P(s) monc_sem_P((monc_sem *)(s), MONC_START_VALUE(s))
#define monc_V(s) monc_sem_V((monc_sem *)(s))
#define MONC_START_VALUE(s) __builtin_types_compatible_p(__typeof__(*(s)), monc_mutex)
const void *monc_sem_P(monc_sem *sem, int start_value);
void monc_sem_V(monc_sem *sem);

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

/* What a monitor needs beyond Hoare's scheme. */
typedef struct monc_extras {
    struct monc_awaiter *awaiters; /* those who wait for a guard, oldest first */
    void (*check)(void *monitor);  /* of the invariants, or null */
    int wait_count;                /* in all its conditions, for destroy */
    monc_bool is_set_up, is_setting_up;
} monc_extras;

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
void monc_note_enter(void *monitor, void (*pass_on)(struct monc_monitor *monitor), monc_site site);
void monc_note_leave(monc_site site);

/* Say what the next P is for. */
void monc_note_wait(const void *monitor, monc_site site);
void monc_note_signal(const void *monitor, monc_site site);
void monc_note_await(const void *monitor, const monc_guard *guard, monc_site site);

/* Misuses that the scheme finds. */
void monc_forbid_blocking(monc_bool is_setting_up, monc_site site);
void monc_forbid_waiters(monc_bool has_waiters, const monc_mutex *mutex, monc_site site);

#include "restore_macros.h"

#endif
