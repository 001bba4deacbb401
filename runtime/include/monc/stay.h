/* A thread's stay in an entry or a region, for both lowerings. The variable's cleanup function
 * leaves, so every way out of its block does. Each lowering defines monc_begin_stay,
 * monc_leave_at_exit and monc_leave_if_unwound. */
#ifndef MONC_STAY_H
#define MONC_STAY_H

#include "base.h"

#include "hide_macros.h"

typedef struct monc_stay {
    struct monc_monitor *monitor;
    monc_site site;
    monc_fields wrote;   /* all that the stay may change */
    monc_bool is_inside; /* a constant to the optimiser, which a test of `monitor` is not */
} monc_stay;

#define MONC_ENTER_TO_WRITE(name, lock, fields, at)                                                \
    monc_stay name MONC_AT_EXIT(monc_leave_at_exit) = monc_begin_stay(lock, fields, at)
#define MONC_ENTER_UNTIL_EXIT(name, lock, at) MONC_ENTER_TO_WRITE(name, lock, MONC_ALL_FIELDS, at)

/* A cleanup cannot tell a return from unwinding, which checks no invariant. So where that matters,
 * the block ends its stay by itself, and the cleanup finds it still going only when unwinding. */
#define MONC_ENTER_UNTIL_UNWOUND(name, lock, fields, at)                                           \
    monc_stay name MONC_AT_EXIT(monc_leave_if_unwound) = monc_begin_stay(lock, fields, at)

/* The opposite of a stay: the variable's cleanup function enters again. Each lowering defines
 * monc_step_outside and monc_come_back. */
typedef struct monc_absence {
    struct monc_monitor *monitor;
    unsigned *count; /* of the threads that are to come back; it may be null */
    monc_site site;
} monc_absence;

#define MONC_OUTSIDE_UNTIL_EXIT(name, lock, absent, at)                                            \
    monc_absence name MONC_AT_EXIT(monc_come_back) = monc_step_outside(lock, absent, at)

/* For an operation that leaves by itself. Returns the monitor. */
MONC_GLUE struct monc_monitor *monc_end_stay(monc_stay *stay) {
    stay->is_inside = 0;
    return stay->monitor;
}

#include "restore_macros.h"

#endif
