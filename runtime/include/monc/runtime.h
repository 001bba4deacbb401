/* What generated C calls. Generated files outlive the monc that wrote them, so a declaration
 * here never changes its meaning.
 *
 * This header comes before the user's first line. It therefore includes no libc header, defines
 * only monc_ and MONC_ names, and is clean from C89 to C23.
 *
 * "Inside" below means that the caller holds the monitor. A shared variable's lock is a monitor
 * without conditions. */
#ifndef MONC_RUNTIME_H
#define MONC_RUNTIME_H

#include "base.h"

/* monc_monitor and monc_condition, for which zeroed memory is a valid value, and monc_call. */
#include "layout.h"
#include "stay.h"

#include "hide_macros.h"

/* ---- Entering and leaving ---- */

MONC_INLINE void monc_enter(monc_monitor *monitor, monc_site site);

/* Checks the invariants and gives the monitor up. */
MONC_INLINE void monc_leave(monc_monitor *monitor, monc_site site);

/* The same, for a caller that has changed no state outside `wrote` since it entered. */
MONC_INLINE void monc_leave_wrote(monc_monitor *monitor, monc_fields wrote, monc_site site);

MONC_GLUE monc_stay monc_begin_stay(monc_monitor *monitor, monc_fields wrote, monc_site site) {
    monc_stay stay;
    monc_enter(monitor, site);
    stay.monitor = monitor;
    stay.wrote = wrote;
    stay.is_inside = 1;
    stay.site = site;
    return stay;
}

MONC_GLUE void monc_leave_at_exit(monc_stay *stay) {
    if (stay->is_inside) monc_leave_wrote(monc_end_stay(stay), stay->wrote, stay->site);
}

/* Leaves without checking invariants, for a thread whose stack is being unwound. */
void monc_leave_unwound(monc_monitor *monitor, monc_site site);

MONC_GLUE void monc_leave_if_unwound(monc_stay *stay) {
    if (stay->is_inside) monc_leave_unwound(stay->monitor, stay->site);
}

MONC_GLUE monc_absence monc_step_outside(monc_monitor *monitor, unsigned *count, monc_site site) {
    monc_absence absence;
    absence.monitor = monitor;
    absence.count = count;
    absence.site = site;
    if (count) ++*count;
    monc_leave(monitor, site);
    return absence;
}

MONC_GLUE void monc_come_back(monc_absence *absence) {
    monc_enter(absence->monitor, absence->site);
    if (absence->count) --*absence->count;
}

/* ---- Life of an instance; all are called inside ---- */

MONC_INLINE monc_bool monc_is_set_up(const monc_monitor *monitor);

/* Between these two, blocking in this monitor is a misuse. `check` may be null; if not, it is
 * called with the monitor at once, and from then on whenever a thread gives the monitor up. */
void monc_begin_set_up(monc_monitor *monitor, monc_site site);
void monc_end_set_up(monc_monitor *monitor, void (*check)(void *monitor), monc_site site);

/* Replaces `check` for as long as the caller is inside. Each entry of a type calls this first,
 * because the library that set the instance up may have been unloaded since. */
MONC_INLINE void monc_use_check(monc_monitor *monitor, void (*check)(void *monitor));

/* Leaves without checking invariants. A thread that still waits is a misuse. */
void monc_leave_destroyed(monc_monitor *monitor, monc_site site);

/* ---- Conditions; all are called inside ---- */

void monc_wait(monc_monitor *monitor, monc_condition *condition, monc_rank rank, monc_site site);
monc_bool monc_wait_for(monc_monitor *monitor, monc_condition *condition, double ms, monc_rank rank,
                        monc_site site);

MONC_INLINE monc_bool monc_empty(const monc_condition *condition);
int monc_waiting(const monc_condition *condition);
monc_rank monc_min_rank(const monc_condition *condition, monc_site site);

/* Hoare's discipline: the caller is suspended on the urgent stack. */
MONC_INLINE void monc_signal(monc_monitor *monitor, monc_condition *condition, monc_site site);
MONC_INLINE void monc_signal_all(monc_monitor *monitor, monc_condition *condition, monc_site site);

/* A tail signal and leaving, as one step. */
MONC_INLINE void monc_signal_leave(monc_monitor *monitor, monc_condition *condition,
                                   monc_site site);
MONC_INLINE void monc_signal_all_leave(monc_monitor *monitor, monc_condition *condition,
                                       monc_site site);

/* The other disciplines: the caller goes on. */
MONC_INLINE void monc_signal_no_barging(monc_monitor *monitor, monc_condition *condition,
                                        monc_site site);
MONC_INLINE void monc_signal_all_no_barging(monc_monitor *monitor, monc_condition *condition,
                                            monc_site site);
MONC_INLINE void monc_signal_mesa(monc_monitor *monitor, monc_condition *condition, monc_site site);
MONC_INLINE void monc_signal_all_mesa(monc_monitor *monitor, monc_condition *condition,
                                      monc_site site);

/* ---- Guards; called inside, by a thread that has just found its guard false ---- */

void monc_await(monc_monitor *monitor, const monc_guard *guard, monc_vars vars, monc_site site);

/* Returns the guard's value. With `ms <= 0` it gives nothing up. */
monc_bool monc_await_for(monc_monitor *monitor, const monc_guard *guard, monc_vars vars, double ms,
                         monc_site site);

/* ---- Proxy execution ----
 *
 * A body that any thread may finish does not block. It saves its locals beside a monc_call on
 * its caller's stack, says with a monc_pause_ function why it stops, and returns:
 *
 *     monc_enter(m, site);
 *     monc_call_begin(&call);
 *     body(&call);
 *     monc_call_finish(m, &call, resume, wrote, site);
 *
 * `resume` runs the body again, which goes to the point that monc_resume_point names. On whichever
 * thread, it sees its caller's errno and floating-point mode, and its caller sees what it does to
 * errno. It must leave the mode as it finds it. Guards get neither. */

MONC_INLINE void monc_call_begin(monc_call *call);

/* The same, for a body that calls malloc or its like. Other threads run it only if those are the C
 * library's own. */
MONC_INLINE void monc_call_begin_allocating(monc_call *call);

/* The `point` (1 or more) of the last pause, or 0 at the start. Marks the call as running. */
MONC_INLINE int monc_resume_point(monc_call *call);

MONC_INLINE void monc_pause_wait(monc_call *call, int point, monc_condition *condition,
                                 monc_rank rank, monc_site site);
MONC_INLINE void monc_pause_wait_for(monc_call *call, int point, monc_condition *condition,
                                     double ms, monc_rank rank, monc_site site);
MONC_INLINE void monc_pause_await(monc_call *call, int point, const monc_guard *guard,
                                  monc_vars vars, monc_site site);
MONC_INLINE void monc_pause_await_for(monc_call *call, int point, const monc_guard *guard,
                                      monc_vars vars, double ms, monc_site site);

/* Hoare signals on a condition that is not empty. */
MONC_INLINE void monc_pause_signal(monc_call *call, int point, monc_condition *condition,
                                   monc_site site);
MONC_INLINE void monc_pause_signal_all(monc_call *call, int point, monc_condition *condition,
                                       monc_site site);

/* For a step that needs the caller's own thread. On another thread this is a pause, and true: the
 * body returns, and its own thread resumes it, with nobody inside in between. */
MONC_INLINE monc_bool monc_pause_if_away(monc_call *call, int point, monc_site site);

/* A body may call another, which shares its monc_call. The first of these sets the point at which
 * the inner body starts. If that has paused, the outer one pauses too, and keeps the inner point
 * that monc_pause_outer returns. */
MONC_INLINE monc_call *monc_call_at(monc_call *call, int point);
MONC_INLINE monc_bool monc_is_paused(const monc_call *call);
MONC_INLINE int monc_pause_outer(monc_call *call, int point);

/* For a caller that cannot pause. If the body has paused, this blocks until it may be resumed, and
 * is true. */
MONC_INLINE monc_bool monc_call_block(monc_monitor *monitor, monc_call *call);

/* What the wait_for or await_for that just ended returns. */
MONC_INLINE monc_bool monc_call_outcome(const monc_call *call);

/* Tail signals in such a body, which then only returns: the woken get the monitor next. */
MONC_INLINE void monc_signal_last(monc_monitor *monitor, monc_condition *condition, monc_site site);
MONC_INLINE void monc_signal_all_last(monc_monitor *monitor, monc_condition *condition,
                                      monc_site site);

/* Carries out each pause and has some thread call `resume` inside, until the body returns without
 * pausing; then leaves. No part of the body changes state outside `wrote`.
 *
 * Run by another thread, a body calls only the functions of this section, monc_empty,
 * monc_waiting, monc_min_rank, and the signals of no_barging and mesa. */
MONC_INLINE void monc_call_finish(monc_monitor *monitor, monc_call *call,
                                  void (*resume)(monc_call *call), monc_fields wrote,
                                  monc_site site);

#include "restore_macros.h"

#include "parallel.h"

#ifndef MONC_OUT_OF_LINE
#include "inline.h"
#endif

#endif
