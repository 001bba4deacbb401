/* Queues of calls in order of rank, then of arrival. A queue is a pointer to the root of its tree,
 * or null, and any operation may change the root. Each takes amortised logarithmic time in the
 * number of different ranks. */
#ifndef MONC_QUEUE_H
#define MONC_QUEUE_H

#include "ring.h"

#pragma GCC visibility push(hidden)

static inline monc_call *call_in_line(const monc_link *link) {
    return link ? CONTAINER(monc_call, line, link) : NULL;
}

void monc_queue_add(monc_call **queue, monc_call *call);
void monc_queue_remove(monc_call **queue, monc_call *call);

/* These need a queue that is not empty. The second gives the oldest with that rank, or null. */
monc_call *monc_queue_first(monc_call **queue);
monc_call *monc_queue_find(monc_call **queue, monc_rank rank);

#pragma GCC visibility pop

#endif
