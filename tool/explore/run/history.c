#include "run/history.h"

#include "run/run.h"
#include "support/system.h"

#include <assert.h>

/* How far back a store is compared with others, to see whether it repeats one. */
enum { FIRST_CAPACITY = 8, REPEAT_WINDOW = 256 };

static volatile bool *was_cut;

void history_set_up(void) {
    was_cut = reserve_shared(sizeof *was_cut);
}

bool history_was_cut(void) {
    return *was_cut;
}

static struct store *new_store(struct history *history, const void *value) {
    struct store *store = history->spares;
    if (store) {
        history->spares = store->next_spare;
    } else {
        store = views_allocate(sizeof *store + history->size);
        knowledge_init(&store->released);
        for (int i = 0; i < PAST_COUNT; i++) views_list(&store->past[i]);
    }
    memcpy(store->value, value, history->size);
    return store;
}

static void remove_stores(struct history *history, int start, int end) {
    for (int position = start; position < end; position++) {
        struct store *store = history->stores[position];
        view_clear(&store->observed);
        knowledge_clear(&store->released);
        for (int i = 0; i < PAST_COUNT; i++) view_clear(&store->past[i].view);
        store->next_spare = history->spares;
        history->spares = store;
    }
    for (int position = end; position < history->count; position++)
        history->stores[position - (end - start)] = history->stores[position];
    history->count -= end - start;
}

static struct history *new_history(const void *address, size_t size) {
    struct history *history = views_allocate(sizeof *history);
    *history = (struct history){.size = size, .count = 1, .capacity = FIRST_CAPACITY};
    history->stores = views_allocate(FIRST_CAPACITY * sizeof(struct store *));
    history->stores[0] = new_store(history, address);
    return history;
}

/* An ordinary write that does not race comes after every earlier access and before every later
 * one. If it left the value as it was, nothing tells it from the newest store. */
struct history *history_of(struct object *variable, size_t size) {
    const struct history *old = variable->history;
    bool is_resized = old && old->size != size;
    if (is_resized && history_floor(old, self, false) < old->count - 1)
        run_give_up("threads use one atomic variable with different sizes and weak memory orders");
    if (!old || is_resized ||
        memcmp(old->stores[old->count - 1]->value, variable->address, size) != 0)
        variable->history = new_history(variable->address, size);
    return variable->history;
}

static void make_room(struct history *history) {
    if (history->count < history->capacity) return;
    size_t size = (size_t)history->capacity * sizeof(struct store *);
    history->stores = memcpy(views_allocate(2 * size), history->stores, size);
    history->capacity *= 2;
}

struct store *history_insert(struct history *history, int position, const void *value) {
    assert(position >= 0 && position < history->count);
    make_room(history);
    for (int later = history->count++; later > position + 1; later--)
        history->stores[later] = history->stores[later - 1];
    struct store *store = history->stores[position + 1] = new_store(history, value);
    struct hash origin = thread_hash(self);
    hash_bytes(&origin, value, history->size);
    store->origin = origin.low + (uint64_t)self->id;
    store->epoch = thread_epoch(self);
    history->last_made = store;
    return store;
}

static void observe_at(struct store *store, struct epoch epoch) {
    uint32_t *first = &view_at(&store->observed, epoch.thread)->seen;
    if (*first == 0 || epoch.tick < *first) *first = epoch.tick;
}

void history_observe(struct store *store) {
    observe_at(store, thread_epoch(self));
}

static bool is_observed_in(const struct store *store, const struct view *view) {
    int size = store->observed.size < view->size ? store->observed.size : view->size;
    for (int i = 0; i < size; i++) {
        uint32_t first = store->observed.ticks[i].seen;
        if (first != 0 && first <= view->ticks[i].seen) return true;
    }
    return false;
}

static bool is_ordered_in(const struct store *store, const struct view *view) {
    return view_has_seen(view, store->epoch) ||
           (store->is_seq_cst && view_has_seq_cst(view, store->epoch));
}

int history_last_observed(const struct history *history, const struct view *view) {
    int position = view->size ? history->count - 1 : 0;
    while (position > 0 && !is_observed_in(history->stores[position], view)) position--;
    return position;
}

int history_last_ordered(const struct history *history, const struct view *view) {
    int position = view->size ? history->count - 1 : 0;
    while (position > 0 && !is_ordered_in(history->stores[position], view)) position--;
    return position;
}

int history_floor(const struct history *history, const struct thread *thread, bool is_seq_cst) {
    const struct knowledge *knowledge = &knowledge_of(thread)->current;
    const struct view *fences = &knowledge->before[BEFORE_ANY_ACCESS].view;
    const struct view *ordered = is_seq_cst ? &knowledge->before[BEFORE_NEXT_ACCESS].view : fences;
    int position = history->count - 1;
    for (; position > 0; position--) {
        const struct store *store = history->stores[position];
        bool is_observed =
            is_observed_in(store, &knowledge->happened) || is_observed_in(store, fences);
        if (is_observed || is_ordered_in(store, ordered)) break;
    }
    return position;
}

void history_prune(struct history *history) {
    int lowest = history->count - 1;
    for (const struct thread *thread = threads; thread < threads + thread_count; thread++) {
        if (lowest == 0) return;
        if (!knowledge_is_in_use(thread)) continue;
        int floor = history_floor(history, thread, false);
        if (floor < lowest) lowest = floor;
    }
    remove_stores(history, 0, lowest);
}

/* The position of the nearest earlier store that this one repeats, or -1. */
static int repeated_store(const struct history *history, int position) {
    for (int earlier = position - 1; earlier >= 0 && position - earlier <= REPEAT_WINDOW; earlier--)
        if (history->stores[earlier]->origin == history->stores[position]->origin) return earlier;
    return -1;
}

static bool has_floor_between(const struct history *history, int above, int up_to) {
    for (const struct thread *thread = threads; thread < threads + thread_count; thread++) {
        if (!knowledge_is_in_use(thread)) continue;
        int floor = history_floor(history, thread, false);
        if (above < floor && floor <= up_to) return true;
    }
    return false;
}

/* Whoever knew of it now knows of the next store, so no new behaviour comes of this. */
static void forget_store(struct history *history, int position) {
    const struct store *store = history->stores[position];
    struct store *next = history->stores[position + 1];
    for (int thread = 0; thread < store->observed.size; thread++) {
        uint32_t first = store->observed.ticks[thread].seen;
        if (first != 0) observe_at(next, (struct epoch){thread, first});
    }
    /* The store before it must not get room for a second update. */
    next->is_update = store->is_update;
    remove_stores(history, position, position + 1);
    *was_cut = true;
}

/* Of the stores that a thread makes in the very same state, each other thread keeps the first that
 * it can read, and the last. */
void history_limit_repeats(struct history *history) {
    bool repeats = repeated_store(history, history->count - 1) >= 0;
    if (repeats || history->count == history->capacity) history_prune(history);
    if (!repeats) return;
    for (int middle = repeated_store(history, history->count - 1); middle > 0;) {
        int first = repeated_store(history, middle);
        if (first >= 0 && !has_floor_between(history, first, middle)) forget_store(history, middle);
        middle = first;
    }
}
