/* The seq_cst order is never fixed as a sequence. Each thread and store keeps views of what must
 * precede it, and those set the floors that keep the order free of cycles. An access at the newest
 * store only comes after others. A stale one also comes before the stores that it missed, so what
 * precedes it is added to every view that holds one of them. */
#include "run/weak.h"

#include "program/imports.h"

/* What precedes the access that is being made, itself included if it is seq_cst. */
struct predecessors {
    const struct view *all, *fences;
};

bool weak_races_with_newest(const struct history *history) {
    const struct store *newest = history->stores[history->count - 1];
    return newest == history->last_made && !clock_knows(&self->clock, newest->epoch);
}

static struct view *own_view(enum precedence precedence) {
    return &knowledge_of(self)->current.before[precedence].view;
}

static void precede_next_fence(const struct view *view) {
    if (imports->uses_fences) view_join(own_view(BEFORE_NEXT_FENCE), view);
}

/* If the access is seq_cst, it takes its place in that order, after `earlier`. */
static struct predecessors take_place(struct memory_order order, const struct view *earlier) {
    const struct view *fences = own_view(BEFORE_ANY_ACCESS);
    if (!order.is_seq_cst) return (struct predecessors){fences, fences};
    struct view *all = own_view(BEFORE_NEXT_ACCESS);
    view_join(all, earlier);
    view_at(all, self->id)->seq_cst = thread_epoch(self).tick;
    precede_next_fence(all);
    return (struct predecessors){all, fences};
}

static void precede_stores_after(struct history *history, int position,
                                 struct predecessors access) {
    if (position == history->count - 1 || access.all->size == 0) return;
    for (struct listed_view *listed = views_listed(); listed; listed = listed->next) {
        struct view *view = &listed->view;
        if (history_last_ordered(history, view) > position)
            view_join(view, access.all);
        else if (history_last_observed(history, view) > position)
            view_join(view, access.fences);
    }
    for (int later = position + 1; later < history->count; later++) {
        struct listed_view *past = history->stores[later]->past;
        view_join(&past[PAST_ACCESSES].view, access.all);
        view_join(&past[PAST_READ_FENCES].view, access.fences);
        view_join(&past[PAST_WRITE_FENCES].view, access.fences);
    }
}

static void acquire(const struct store *store, struct memory_order order) {
    struct thread_knowledge *own = knowledge_of(self);
    if (order.acquires)
        knowledge_join(&own->current, &store->released);
    else if (imports->uses_fences)
        knowledge_join(&own->acquirable, &store->released);
}

void weak_read(struct history *history, int position, struct memory_order order) {
    struct store *store = history->stores[position];
    knowledge_now();
    history_observe(store);
    struct predecessors access = take_place(order, &store->released.heads.view);
    precede_next_fence(&store->past[PAST_WRITE_FENCES].view);
    view_join(&store->past[PAST_ACCESSES].view, access.all);
    view_join(&store->past[PAST_READ_FENCES].view, access.fences);
    precede_stores_after(history, position, access);
    acquire(store, order);
}

static struct knowledge *last_release(struct history *history) {
    struct last_release *last = history->last_releases;
    while (last && last->thread != self->id) last = last->next;
    if (last) return &last->released;
    last = views_allocate(sizeof *last);
    *last = (struct last_release){.thread = self->id, .next = history->last_releases};
    knowledge_init(&last->released);
    history->last_releases = last;
    return &last->released;
}

static void join_with_heads(struct knowledge *knowledge, const struct knowledge *other) {
    knowledge_join(knowledge, other);
    view_join(&knowledge->heads.view, &other->heads.view);
}

/* A release sequence goes on through updates, and through stores of the thread that heads it. */
static void continue_sequences(struct history *history, struct store *store,
                               const struct store *previous) {
    store->releasers = previous->releasers & (store->is_update ? ~(thread_set)0 : set_of(self->id));
    if (store->is_update)
        join_with_heads(&store->released, &previous->released);
    else if (store->releasers)
        join_with_heads(&store->released, last_release(history));
}

static void release(struct history *history, struct store *store, struct memory_order order) {
    knowledge_join(&store->released, &knowledge_of(self)->at_fence);
    if (!order.releases) return;
    struct knowledge *last = last_release(history);
    knowledge_join(last, knowledge_now());
    knowledge_join(&store->released, last);
    store->releasers |= set_of(self->id);
}

/* The store itself precedes the fences that happen after it, and its seq_cst readers. */
static void release_place(struct knowledge *released, struct memory_order order) {
    view_join(&released->before[BEFORE_NEXT_FENCE].view, own_view(BEFORE_NEXT_FENCE));
    if (order.is_seq_cst) view_join(&released->heads.view, own_view(BEFORE_NEXT_ACCESS));
}

void weak_write(struct history *history, int position, struct memory_order order, const void *value,
                bool is_update) {
    const struct store *previous = history->stores[position];
    struct store *store = history_insert(history, position, value);
    store->is_update = is_update;
    store->is_seq_cst = order.is_seq_cst;
    history_observe(store);
    continue_sequences(history, store, previous);
    /* This comes first: a seq_cst store need not precede the accesses of those who acquire it. */
    release(history, store, order);

    knowledge_now();
    const struct view *earlier = &previous->past[PAST_ACCESSES].view;
    struct predecessors access = take_place(order, earlier);
    precede_next_fence(earlier);
    if (order.releases) {
        release_place(&store->released, order);
        release_place(last_release(history), order);
    }
    view_join(&store->past[PAST_ACCESSES].view, earlier);
    view_join(&store->past[PAST_ACCESSES].view, access.all);
    for (int part = PAST_READ_FENCES; part <= PAST_WRITE_FENCES; part++) {
        view_join(&store->past[part].view, &previous->past[PAST_READ_FENCES].view);
        view_join(&store->past[part].view, access.fences);
    }
    precede_stores_after(history, position + 1, access);
    if (is_update) acquire(previous, order);
    if (is_update && order.acquires && order.releases)
        knowledge_join(last_release(history), &previous->released);
    if (store == history->stores[history->count - 1]) history_limit_repeats(history);
}
