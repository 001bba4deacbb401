/* There is one queue for each guard in the source, so that a whole queue can be skipped or decided
 * at once. In the queue of a guard `state == wanted` a call's rank is the value that it wants; in
 * the others all ranks are 0. Tickets give the order of arrival across queues.
 *
 * The root of each queue carries `next_queue` and `last_ticket`, and passes them to the next root.
 */
#include "guards.h"

#include "queue.h"

static bool is_indexed(const monc_guard *guard) {
    return guard->state && !needs_own_thread(guard);
}

/* Call after an operation that may have replaced `old` at the root of `*queue`. */
static void carry_over(monc_call **queue, const monc_call *old) {
    if (!*queue) {
        *queue = old->next_queue;
    } else if (*queue != old) {
        (*queue)->next_queue = old->next_queue;
        (*queue)->last_ticket = old->last_ticket;
    }
}

/* The link to the guard's queue; it is null, at the end of the list, if nobody waits for it. */
static monc_call **find_queue(monc_call **queue, const monc_guard *guard) {
    while (*queue && (*queue)->sleeper.guard != guard) queue = &(*queue)->next_queue;
    return queue;
}

static monc_ticket next_ticket(const monc_call *queues) {
    monc_ticket last = 0;
    for (const monc_call *root = queues; root; root = root->next_queue)
        if (root->last_ticket > last) last = root->last_ticket;
    return last + 1;
}

void monc_guards_add(monc_call **queues, monc_call *call) {
    const monc_guard *guard = call->sleeper.guard;
    call->rank = is_indexed(guard) ? guard->wanted(call->vars) : 0;
    call->ticket = next_ticket(*queues);
    call->next_queue = NULL;
    monc_call **queue = find_queue(queues, guard);
    const monc_call *old = *queue ? *queue : call;
    monc_queue_add(queue, call);
    carry_over(queue, old);
    (*queue)->last_ticket = call->ticket;
}

void monc_guards_remove(monc_call **queues, monc_call *call) {
    monc_call **queue = find_queue(queues, call->sleeper.guard);
    const monc_call *old = *queue;
    if (!old) __builtin_unreachable();
    monc_queue_remove(queue, call);
    carry_over(queue, old);
}

static monc_call *look_up(monc_call **queue) {
    const monc_call *old = *queue;
    monc_call *found = monc_queue_find(queue, old->sleeper.guard->state(old->vars));
    carry_over(queue, old);
    return found;
}

/* Searches the tickets between that of `refused` and `limit`, both excluded. */
static monc_call *find_in_queue(monc_call **queue, const monc_call *refused, monc_ticket limit) {
    const monc_guard *guard = (*queue)->sleeper.guard;
    if (is_indexed(guard)) {
        monc_call *found = look_up(queue);
        return found && found->ticket < limit ? found : NULL;
    }
    const monc_link *ring = &(*queue)->line;
    bool has_refused = refused && refused->sleeper.guard == guard;
    for (monc_call *call = has_refused ? call_in_line(ring_next(ring, &refused->line)) : *queue;
         call && call->ticket < limit; call = call_in_line(ring_next(ring, &call->line))) {
        if (refused && call->ticket < refused->ticket) continue;
        if (needs_own_thread(guard) || guard->test(call->vars)) return call;
        if (guard->flags & MONC_GUARD_COMMON) break;
    }
    return NULL;
}

static bool may_have_changed(const monc_guard *guard, monc_fields written) {
    return !(guard->flags & MONC_GUARD_TRACKED) || (guard->reads & written);
}

monc_call *monc_guards_find(monc_call **queues, monc_fields written, const monc_call *refused) {
    monc_call *oldest = NULL;
    for (monc_call **queue = queues; *queue; queue = &(*queue)->next_queue) {
        if (!may_have_changed((*queue)->sleeper.guard, written)) continue;
        monc_call *found = find_in_queue(queue, refused, oldest ? oldest->ticket : ~0ULL);
        if (found) oldest = found;
    }
    return oldest;
}
