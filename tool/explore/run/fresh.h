/* The part of the race detector's memory that belongs to a state.
 *
 * A search that stops at states it has seen must not lose a race between an access before such a
 * state and one after it. If two accesses can race at all, they also do so in a run where no step
 * is ordered after the first until the second happens. Call an access *fresh* while that is so.
 * It is then enough for equal states to agree on their fresh accesses, and on who knows of them.
 * That does not hold under weak memory, where weak_state.h takes over. */
#ifndef MONC_EXPLORE_RUN_FRESH_H
#define MONC_EXPLORE_RUN_FRESH_H

#include "run/shadow.h"
#include "run/thread.h"

void fresh_reset(void);

static inline void fresh_note_access(struct thread *thread, uintptr_t address, size_t size,
                                     enum access_kind kind) {
    thread->unpublished_accesses =
        hash_mix(thread->unpublished_accesses + address, size << 2 | kind);
}

void fresh_end_epoch(struct thread *thread);

/* A step with this clock has been taken. */
void fresh_forget_known(const struct clock *clock);

void fresh_hash(struct hash *hash);

#endif
