#include "model/atomic.h"

#include "run/memory.h"
#include "run/narrate.h"
#include "run/observers.h"
#include "run/races.h"
#include "run/scheduler.h"
#include "run/weak.h"

#include <assert.h>

/* gcc keeps flags of its own above these bits of an order. */
enum { ORDER_BITS = 0x7fff, WIDEST_CHOICE = 64 };

typedef unsigned __int128 wide_value;

static struct memory_order order_from(int number) {
    switch (number & ORDER_BITS) {
    case __ATOMIC_RELAXED: return (struct memory_order){0};
    case __ATOMIC_CONSUME:
    case __ATOMIC_ACQUIRE: return (struct memory_order){.acquires = true};
    case __ATOMIC_RELEASE: return (struct memory_order){.releases = true};
    case __ATOMIC_ACQ_REL: return (struct memory_order){.acquires = true, .releases = true};
    default: return (struct memory_order){true, true, true};
    }
}

/* The order that it has if it does not write. */
static struct memory_order reading_order(const struct atomic_operation *operation) {
    return order_from(operation->expected ? operation->failure_order : operation->order);
}

static bool wants_to_write(const struct atomic_operation *operation, const void *found) {
    if (operation->expected) return memcmp(found, operation->expected, operation->size) == 0;
    return operation->kind != ATOMIC_LOAD;
}

/* `room` holds the result of arithmetic. Every machine that the explorer runs on is little-endian.
 */
static const void *value_to_write(const struct atomic_operation *operation, const void *found,
                                  wide_value *room) {
    if (operation->kind < ATOMIC_ADD) return operation->operand;
    assert(operation->size <= sizeof *room);
    wide_value old = 0, operand = 0;
    memcpy(&old, found, operation->size);
    memcpy(&operand, operation->operand, operation->size);
    switch (operation->kind) {
    case ATOMIC_ADD: *room = old + operand; break;
    case ATOMIC_SUB: *room = old - operand; break;
    case ATOMIC_AND: *room = old & operand; break;
    case ATOMIC_OR: *room = old | operand; break;
    case ATOMIC_XOR: *room = old ^ operand; break;
    default: *room = ~(old & operand); break;
    }
    return room;
}

static bool may_fail_spuriously(const struct atomic_operation *operation) {
    return operation->kind == ATOMIC_COMPARE_WEAK &&
           self->spurious_failures < MAX_SPURIOUS_FAILURES;
}

static bool fails_spuriously(const struct atomic_operation *operation) {
    return may_fail_spuriously(operation) && scheduler_choose(CHOICE_SPURIOUS_FAILURE, 2);
}

/* ---- The story ---- */

/* Of a value that is too large, the story shows the start. */
static long long number_in(const void *value, size_t size) {
    uint64_t bits = 0;
    size_t length = size < sizeof bits ? size : sizeof bits;
    memcpy(&bits, value, length);
    int unused = (int)(sizeof bits - length) * 8;
    return (long long)(bits << unused) >> unused;
}

/* `written` is null if it only reads, and `missed` is the store after `found`, if there is one. */
static void tell(const struct atomic_operation *operation, const void *found, const void *written,
                 const struct store *missed) {
    const volatile void *address = operation->address;
    long long before = number_in(found, operation->size);
    long long after = written ? number_in(written, operation->size) : before;
    if (!written && wants_to_write(operation, found))
        narrate_value(HAPPENING_FAILS_SPURIOUSLY, address, before);
    else if (missed && operation->kind == ATOMIC_STORE)
        narrate_stale(HAPPENING_WRITES_STALE, address, after, missed->epoch.thread);
    else if (missed)
        narrate_stale(written ? HAPPENING_CHANGES_STALE : HAPPENING_READS_STALE, address, before,
                      missed->epoch.thread);
    else if (operation->kind == ATOMIC_STORE)
        narrate_value(HAPPENING_WRITES, address, after);
    else
        narrate_change(address, before, after);
}

/* ---- With one value for each variable ---- */

static bool perform_in_order(const struct atomic_operation *operation) {
    void *memory = (void *)operation->address;
    wide_value room;
    if (operation->found) memcpy(operation->found, memory, operation->size);
    bool writes = wants_to_write(operation, memory) && !fails_spuriously(operation);
    const void *value = writes ? value_to_write(operation, memory, &room) : NULL;
    if (is_narrating()) tell(operation, memory, value, NULL);
    if (writes) memcpy(memory, value, operation->size);
    return writes;
}

/* ---- With a history of values ---- */

struct freedom {
    const struct atomic_operation *operation;
    const struct history *history;
    int read_floor, write_floor;
};

static bool may_write_after(const struct freedom *freedom, int position) {
    return position >= freedom->write_floor && weak_has_room_after(freedom->history, position) &&
           wants_to_write(freedom->operation, freedom->history->stores[position]->value);
}

static bool may_only_read(const struct freedom *freedom, int position) {
    return position >= freedom->read_floor &&
           (may_fail_spuriously(freedom->operation) ||
            !wants_to_write(freedom->operation, freedom->history->stores[position]->value));
}

/* A choice is among the newest positions, and its last answer stands for all the older ones. */
static int choose_position(const struct freedom *freedom, bool is_covered) {
    int floor =
        freedom->read_floor < freedom->write_floor ? freedom->read_floor : freedom->write_floor;
    for (int position = freedom->history->count - 1;;) {
        int options[WIDEST_CHOICE], count = 0;
        for (; position >= floor && count < WIDEST_CHOICE; position--)
            if (may_write_after(freedom, position) || may_only_read(freedom, position))
                options[count++] = position;
        assert(count > 0);
        int answer = is_covered ? scheduler_choose_in_race(CHOICE_STALE, count)
                                : scheduler_choose(CHOICE_STALE, count);
        if (answer < WIDEST_CHOICE - 1) return options[answer];
        position = options[answer];
    }
}

static bool perform_weakly(const struct atomic_operation *operation, struct object *variable) {
    struct history *history = history_of(variable, operation->size);
    struct memory_order order = order_from(operation->order);
    struct memory_order read_order = reading_order(operation);
    struct freedom freedom = {operation, history,
                              history_floor(history, self, read_order.is_seq_cst),
                              history_floor(history, self, order.is_seq_cst)};
    int position = choose_position(&freedom, weak_races_with_newest(history));
    bool writes = may_write_after(&freedom, position) &&
                  !(may_only_read(&freedom, position) && fails_spuriously(operation));

    wide_value room;
    const void *found = history->stores[position]->value;
    const void *value = writes ? value_to_write(operation, found, &room) : NULL;
    const struct store *missed =
        position < history->count - 1 ? history->stores[position + 1] : NULL;
    if (is_narrating()) tell(operation, found, value, missed);
    if (operation->found) memcpy(operation->found, found, operation->size);
    if (writes && memcmp(found, value, operation->size) != 0) spin_note_effect();
    if (writes)
        weak_write(history, position, order, value, operation->kind != ATOMIC_STORE);
    else
        weak_read(history, position, read_order);
    observe_weak_access(&self->pending, writes);
    if (writes && !missed) memcpy((void *)operation->address, value, operation->size);
    return writes;
}

/* ---- Both ---- */

/* No order can matter while every other thread is yet to come, or has been joined. */
static bool is_alone(void) {
    for (const struct thread *thread = threads; thread < threads + thread_count; thread++)
        if (thread != self && !thread->is_joined) return false;
    return true;
}

static uint64_t hash_value(uint64_t hash, const unsigned char *value, size_t size) {
    for (size_t i = 0; value && i < size; i += sizeof hash)
        hash = hash_mix(hash, (uint64_t)number_in(value + i, size - i));
    return hash;
}

bool atomic_perform(const struct atomic_operation *operation) {
    bool is_seq_cst =
        order_from(operation->order).is_seq_cst && reading_order(operation).is_seq_cst;
    if (!is_seq_cst && !races->has_weak_orders && !is_alone()) races_note_weak_order();
    uint64_t orders = (uint64_t)operation->order << 32 | (uint32_t)operation->failure_order;
    struct operation point = {.object = object_at(operation->address),
                              .only_reads = operation->kind == ATOMIC_LOAD,
                              .is_weak = races->has_weak_orders && thread_count > 1,
                              .size = (uint32_t)operation->size,
                              .arguments = {hash_value(orders, operation->operand, operation->size),
                                            hash_value((uintptr_t)operation->destination,
                                                       operation->expected, operation->size)}};
    scheduler_point(&point);
    bool wrote =
        point.is_weak ? perform_weakly(operation, point.object) : perform_in_order(operation);
    if (operation->kind == ATOMIC_COMPARE_WEAK)
        self->spurious_failures =
            wrote ? 0 : self->spurious_failures + wants_to_write(operation, operation->found);
    return wrote;
}

void atomic_fence(int order) {
    struct memory_order fence = order_from(order);
    knowledge_fence(fence.acquires, fence.releases, fence.is_seq_cst);
}
