#include "run/weak_state.h"

#include "run/history.h"
#include "run/shadow.h"
#include "support/system.h"

/* A view, under a name that is the same in equal states. */
struct named_view {
    uint64_t name;
    const struct view *view;
};

struct named_views {
    struct named_view *items;
    size_t count, capacity;
};

static struct named_views happened_views, order_views;

/* For each thread, the last tick that all threads know: its accesses up to there cannot race. */
static uint32_t settled[MAX_THREADS];

static void add_view(struct named_views *views, uint64_t name, const struct view *view) {
    if (view->size == 0) return;
    if (views->count == views->capacity) {
        views->capacity = 2 * views->capacity + MAX_THREADS;
        views->items = resize(views->items, views->capacity * sizeof *views->items);
    }
    views->items[views->count++] = (struct named_view){hash_mix(0, name), view};
}

static void add_knowledge(uint64_t name, const struct knowledge *knowledge) {
    name = hash_mix(0, name);
    add_view(&happened_views, name, &knowledge->happened);
    add_view(&order_views, name + 1, &knowledge->heads.view);
    for (int i = 0; i < PRECEDENCE_COUNT; i++)
        add_view(&order_views, name + 2 + (uint64_t)i, &knowledge->before[i].view);
}

static void add_history(uintptr_t address, const struct history *history) {
    uint64_t name = hash_mix(0, address);
    thread_set releasers = 0;
    for (int position = 0; position < history->count; position++) {
        const struct store *store = history->stores[position];
        add_knowledge(++name, &store->released);
        for (int i = 0; i < PAST_COUNT; i++) add_view(&order_views, ++name, &store->past[i].view);
        releasers |= store->releasers;
    }
    for (const struct last_release *last = history->last_releases; last; last = last->next)
        if (set_has(releasers, last->thread))
            add_knowledge(hash_mix(1, address) + (uint64_t)last->thread, &last->released);
}

static void collect_views(void) {
    happened_views.count = order_views.count = 0;
    for (int i = 0; i < thread_count; i++) {
        const struct thread_knowledge *knowledge = knowledge_of(&threads[i]);
        add_knowledge(hash_mix(2, (uint64_t)i), &knowledge->current);
        add_knowledge(hash_mix(3, (uint64_t)i), &knowledge->at_fence);
        add_knowledge(hash_mix(4, (uint64_t)i), &knowledge->acquirable);
    }
    for (struct object *object = objects_begin(), *end = objects_end(); object < end; object++) {
        if (object->released) add_knowledge((uintptr_t)object->address, object->released);
        if (!object->history) continue;
        history_prune(object->history);
        add_history((uintptr_t)object->address, object->history);
    }
}

/* Views that know of nothing but the oldest store add nothing, like views that do not exist. */
static uint64_t hash_positions(const struct history *history) {
    uint64_t sum = 0;
    for (size_t i = 0; i < happened_views.count; i++) {
        const struct named_view *named = &happened_views.items[i];
        int observed = history_last_observed(history, named->view);
        if (observed) sum += hash_mix(named->name, (uint64_t)observed);
    }
    for (size_t i = 0; i < order_views.count; i++) {
        const struct named_view *named = &order_views.items[i];
        int ordered = history_last_ordered(history, named->view);
        int observed = history_last_observed(history, named->view);
        if (observed < ordered) observed = ordered;
        if (observed) sum += hash_mix(named->name, (uint64_t)ordered << 32 | (uint64_t)observed);
    }
    return sum;
}

static struct hash hash_history(const struct object *variable) {
    const struct history *history = variable->history;
    struct hash hash = {0};
    hash_word(&hash, (uintptr_t)variable->address);
    for (int position = 0; position < history->count; position++) {
        const struct store *store = history->stores[position];
        uint64_t manner = position ? store->is_update | store->is_seq_cst << 1 : 0;
        HASH_WORDS(&hash, manner, (uint64_t)store->releasers, (uint64_t)(store->releasers >> 64));
        hash_bytes(&hash, store->value, history->size);
        hash_word(&hash, store->origin); /* it decides which stores will be forgotten */
    }
    if (history->count > 1) hash_word(&hash, hash_positions(history));
    return hash;
}

static void find_settled_ticks(void) {
    for (int i = 0; i < thread_count; i++) settled[i] = UINT32_MAX;
    for (const struct thread *thread = threads; thread < threads + thread_count; thread++) {
        if (!knowledge_is_in_use(thread)) continue;
        const struct view *view = &knowledge_of(thread)->current.happened;
        for (int i = 0; i < thread_count; i++) {
            uint32_t seen = i < view->size ? view->ticks[i].seen : 0;
            if (i != thread->id && seen < settled[i]) settled[i] = seen;
        }
    }
}

static void add_access(const struct access *access, uintptr_t word, unsigned bytes, void *hash) {
    if (access->epoch.tick <= settled[access->epoch.thread]) return;
    const struct view *own = &knowledge_of(&threads[access->epoch.thread])->current.happened;
    uint64_t knowers = (uint64_t)access->epoch.thread;
    for (size_t i = 0; i < happened_views.count; i++) {
        const struct named_view *named = &happened_views.items[i];
        if (named->view != own && view_has_seen(named->view, access->epoch)) knowers += named->name;
    }
    struct hash member = {0};
    HASH_WORDS(&member, word, bytes << 8 | access->kind << 1 | access->is_point, knowers);
    hash_add_member(hash, member);
}

void weak_state_hash(struct hash *hash) {
    collect_views();
    for (const struct object *object = objects_begin(), *end = objects_end(); object < end;
         object++)
        if (object->history) hash_add_member(hash, hash_history(object));
    find_settled_ticks();
    shadow_visit(add_access, hash);
}
