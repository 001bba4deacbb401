/* A thread's stay in an entry or a region, for both lowerings. The variable's cleanup function
 * leaves, so every way out of its block does. Each lowering defines monc_begin_stay and
 * monc_leave_at_exit. */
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

/* For an operation that leaves by itself. Returns the monitor. */
MONC_GLUE struct monc_monitor *monc_end_stay(monc_stay *stay) {
    struct monc_monitor *monitor = stay->monitor;
    stay->monitor = 0;
    return monitor;
}

#include "restore_macros.h"

#endif
