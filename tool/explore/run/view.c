#include "run/view.h"

#include "run/run.h"
#include "support/system.h"

enum { ARENA_SIZE = 256 << 20, ALIGNMENT = 8, LEAST_CAPACITY = 4 };

static char *arena;
static size_t used;
static struct listed_view *listed;

void views_reset(void) {
    used = 0;
    listed = NULL;
}

void *views_allocate(size_t size) {
    if (!arena) arena = reserve(ARENA_SIZE);
    size = (size + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
    if (size > ARENA_SIZE - used)
        run_give_up("a run made more atomic stores than the explorer can remember");
    used += size;
    return memset(arena + used - size, 0, size);
}

static void grow(struct view *view, int size) {
    if (size > view->capacity) {
        view->capacity = size < LEAST_CAPACITY ? LEAST_CAPACITY : size + size / 2;
        struct view_ticks *ticks = views_allocate((size_t)view->capacity * sizeof *ticks);
        for (int i = 0; i < view->size; i++) ticks[i] = view->ticks[i];
        view->ticks = ticks;
    }
    while (view->size < size) view->ticks[view->size++] = (struct view_ticks){0};
}

struct view_ticks *view_at(struct view *view, int thread) {
    if (thread >= view->size) grow(view, thread + 1);
    return &view->ticks[thread];
}

void view_join(struct view *view, const struct view *other) {
    if (other->size > view->size) grow(view, other->size);
    for (int i = 0; i < other->size; i++) {
        struct view_ticks *own = &view->ticks[i];
        if (own->seen < other->ticks[i].seen) own->seen = other->ticks[i].seen;
        if (own->seq_cst < other->ticks[i].seq_cst) own->seq_cst = other->ticks[i].seq_cst;
    }
}

void views_list(struct listed_view *view) {
    view->next = listed;
    listed = view;
}

struct listed_view *views_listed(void) {
    return listed;
}
