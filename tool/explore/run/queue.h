/* Queues of waiting threads, ordered by rank and then by arrival. Any address can name a queue;
 * a thread is in at most one. */
#ifndef MONC_EXPLORE_RUN_QUEUE_H
#define MONC_EXPLORE_RUN_QUEUE_H

#include "run/thread.h"

void queue_push_back(struct thread *thread, const void *queue, monc_rank rank);
void queue_push_front(struct thread *thread, const void *queue);
void queue_remove(struct thread *thread);

/* These return null if there is no such thread. */
struct thread *queue_first(const void *queue);
struct thread *queue_next(const struct thread *thread);

int queue_length(const void *queue);

/* Depends on the queue, the rank and the number of threads ahead; 0 if in no queue. */
uint64_t queue_place_hash(const struct thread *thread);

#endif
