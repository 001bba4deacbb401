/* The lock word and the queue of entrants. */
#ifndef MONC_ENTRANCE_H
#define MONC_ENTRANCE_H

#include <monc/layout.h>
#include <stdbool.h>

/* Both return inside: true if the call came in as an entrant, and false if it was GRANTED the
 * monitor meanwhile as a waiter. The second is for a call in the queue that has had `events`. */
bool monc_entrance_pass(monc_monitor *monitor, monc_call *call);
bool monc_entrance_pass_queued(monc_monitor *monitor, monc_call *call, unsigned events);

/* The rest are called inside. */

/* Queues another thread's call as an entrant, without waking it. */
void monc_entrance_add(monc_monitor *monitor, monc_call *call);

bool monc_entrance_is_empty(const monc_monitor *monitor);

/* Frees the monitor, or hands it to a starved entrant. */
void monc_entrance_open(monc_monitor *monitor);

#endif
