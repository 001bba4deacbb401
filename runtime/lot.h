/* The lines of threads that wait at a lock or a semaphore. They are kept in the process's table,
 * by address, so they can be reached when the object may already have been freed. The functions
 * on lines need the bucket's latch. */
#ifndef MONC_LOT_H
#define MONC_LOT_H

#include "latch.h"
#include "platform/platform.h"

#include <monc/runtime.h>

#pragma GCC visibility push(hidden)

typedef struct monc_line {
    const void *address;
    struct monc_line *next; /* in the bucket */
    monc_link *waiting;     /* oldest first */
    unsigned length;        /* of both rings */

    /* Only locks use these. */
    monc_link *called; /* entrants that have been told to try again */
    monc_time called_at;
    bool is_armed; /* the next release must call an entrant */
} monc_line;

/* A thread in a line. The line itself is stored in one of its places, and moves when that leaves.
 */
typedef struct {
    monc_link link;
    monc_line room;
} monc_place;

static inline monc_bucket *lock_bucket(const void *address) {
    monc_bucket *bucket = monc_bucket_of(address);
    monc_latch_take(&bucket->latch);
    return bucket;
}

/* Semaphores have the second half of the table, so that a thread which is stopped in P or V holds
 * up no monitor. */
static inline monc_bucket *lock_semaphore_bucket(const void *address) {
    monc_bucket *bucket = monc_bucket_of(address) + (1 << MONC_BUCKET_BITS);
    monc_latch_take(&bucket->latch);
    return bucket;
}

static inline void unlock_bucket(monc_bucket *bucket) {
    monc_latch_drop(&bucket->latch);
}

/* Null if nobody waits there. */
monc_line *monc_find_line(monc_bucket *bucket, const void *address);

/* Puts `place` last among the waiting. */
monc_line *monc_join_line(monc_bucket *bucket, const void *address, monc_place *place);

/* `place` has been taken out of the line's rings. Returns where the line is now, or null if it has
 * become empty. */
monc_line *monc_vacate(monc_bucket *bucket, monc_line *line, const monc_place *place);

#pragma GCC visibility pop

#endif
