/* Queues of waiting threads, ordered by rank and then by arrival. Any address can name a queue;
 * a thread is in at most one. */
#ifndef EXPLORE_QUEUE_H
#define EXPLORE_QUEUE_H

#include "run/thread.h"

void queue_push_back(Thread *thread, const void *queue, monc_rank rank);
void queue_push_front(Thread *thread, const void *queue);
void queue_remove(Thread *thread);

/* These return null if there is no such thread. */
Thread *queue_first(const void *queue);
Thread *queue_next(const Thread *thread);

int queue_length(const void *queue);

/* Depends on the queue, the rank and the number of threads ahead; 0 if in no queue. */
uint64_t queue_place_hash(const Thread *thread);

#endif
