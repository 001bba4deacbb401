/* Atomic accesses under the memory model of C11, in its repaired form RC11.
 *
 * Steps are still taken one at a time, and a load reads a store that has been made. But it may read
 * any from its thread's floor up (history.h), and a store may go anywhere above the floor. Each
 * such access is a choice of the run, whose usual answer is the newest store. */
#ifndef MONC_EXPLORE_RUN_WEAK_H
#define MONC_EXPLORE_RUN_WEAK_H

#include "run/history.h"

struct memory_order {
    bool acquires, releases, is_seq_cst;
};

/* Whether a store can come just after the one at `position`. */
static inline bool weak_has_room_after(const struct history *history, int position) {
    return position == history->count - 1 || !history->stores[position + 1]->is_update;
}

/* Whether the running thread's access could trade places with the last store to the variable. A
 * search that tries that order too learns nothing from putting the access below that store. */
bool weak_races_with_newest(const struct history *history);

/* The running thread reads the store at `position`, or writes just after it, or does both. */
void weak_read(struct history *history, int position, struct memory_order order);
void weak_write(struct history *history, int position, struct memory_order order, const void *value,
                bool is_update);

#endif
