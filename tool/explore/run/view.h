/* Vector clocks for weak memory. Each store carries several, so they take only the room that they
 * need, in memory that lasts for one run. A view starts as {0}. */
#ifndef MONC_EXPLORE_RUN_VIEW_H
#define MONC_EXPLORE_RUN_VIEW_H

#include "run/clock.h"

#include <stddef.h>

/* How far a view reaches into one thread's run. Happens-before needs only `seen`. A view of the
 * seq_cst order holds a set of seq_cst accesses and fences, with all that precede them in it. */
struct view_ticks {
    uint32_t seen;    /* what has happened; or what happened before one of the fences */
    uint32_t seq_cst; /* the accesses */
};

struct view {
    int size, capacity;
    struct view_ticks *ticks;
};

void views_reset(void);

/* Zeroed memory that lasts for the run. */
void *views_allocate(size_t size);

struct view_ticks *view_at(struct view *view, int thread);
void view_join(struct view *view, const struct view *other);

static inline void view_clear(struct view *view) {
    view->size = 0;
}

static inline bool view_has_seen(const struct view *view, struct epoch epoch) {
    return epoch.thread < view->size && view->ticks[epoch.thread].seen >= epoch.tick;
}

static inline bool view_has_seq_cst(const struct view *view, struct epoch epoch) {
    return epoch.thread < view->size && view->ticks[epoch.thread].seq_cst >= epoch.tick;
}

/* The views of the seq_cst order are listed, because a stale access can add to any of them. */
struct listed_view {
    struct view view;
    struct listed_view *next;
};

void views_list(struct listed_view *view);
struct listed_view *views_listed(void);

#endif
