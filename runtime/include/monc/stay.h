/* A thread's stay in an entry or a region, for both lowerings. The variable's cleanup function
 * leaves, so every way out of its block does. Each lowering defines monc_begin_stay,
 * monc_leave_at_exit and monc_leave_if_unwound. */
#ifndef MONC_STAY_H
#define MONC_STAY_H

#include "base.h"

#include "hide_macros.h"

typedef struct monc_stay {
    struct monc_monitor *monitor; /* null once the thread has left */
    monc_site site;
    monc_fields wrote; /* all that the stay may change */
} monc_stay;

#define MONC_ENTER_TO_WRITE(name, lock, fields, at)                                                \
    monc_stay name MONC_AT_EXIT(monc_leave_at_exit) = monc_begin_stay(lock, fields, at)
#define MONC_ENTER_UNTIL_EXIT(name, lock, at) MONC_ENTER_TO_WRITE(name, lock, MONC_ALL_FIELDS, at)

/* A cleanup cannot tell a return from unwinding, which checks no invariant. So where that matters,
 * the block ends its stay by itself, and the cleanup finds it still going only when unwinding. */
#define MONC_ENTER_UNTIL_UNWOUND(name, lock, fields, at)                                           \
    monc_stay name MONC_AT_EXIT(monc_leave_if_unwound) = monc_begin_stay(lock, fields, at)

/* For an operation that leaves by itself. Returns the monitor. */
MONC_GLUE struct monc_monitor *monc_end_stay(monc_stay *stay) {
    struct monc_monitor *monitor = stay->monitor;
    stay->monitor = 0;
    return monitor;
}

#include "restore_macros.h"

#endif
