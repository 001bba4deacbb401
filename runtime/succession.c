#include "succession.h"

#include "entrance.h"
#include "park.h"
#include "queue.h"
#include "sanitizer.h"
#include "waiters.h"

/* How many bodies one thread runs for others before the next has to run its own. */
enum { PROXY_LIMIT = 256 };

/* A call whose guard only its own thread may evaluate stays in its queue. */
static monc_call *take_successor(monc_monitor *monitor, monc_ticket refused) {
    monc_call *call = call_in_line(monitor->urgent);
    if (call) {
        ring_remove(&monitor->urgent, &call->line);
    } else if (monitor->guarded && (call = monc_guards_find(monitor, refused))) {
        if (!needs_own_thread(call->sleeper.guard)) monc_claim(monitor, call);
    }
    return call;
}

/* Returns false if the call's own thread has to take over, to start the clock of a timed wait. */
static bool run_for_owner(monc_monitor *monitor, monc_call *call, monc_link **finished) {
    call->resume(call);
    monitor->written |= call->wrote;
    if (pause_is_timed(call)) return false;
    if (call->pause == MONC_RUNNING)
        ring_append(finished, &call->line);
    else
        monc_suspend(monitor, call);
    check_invariants_uncancelled(monitor);
    return true;
}

/* Returns the first in line that is not run here, or null if there is none. */
static monc_call *run_successors(monc_monitor *monitor, const monc_call *own, monc_ticket refused,
                                 monc_link **finished) {
    monc_call *next = take_successor(monitor, refused);
    for (int run = 0; next && next != own && run < PROXY_LIMIT; run++) {
        if (!next->resume || next->is_queued || !run_for_owner(monitor, next, finished)) break;
        next = take_successor(monitor, 0);
    }
    return next;
}

static void dismiss(monc_link *finished) {
    while (finished) {
        monc_call *call = call_in_line(finished);
        ring_remove(&finished, &call->line);
        sanitizer_release(call);
        post(&call->sleeper, FINISHED);
    }
}

/* The owner of a finished call may free the monitor, so it is told last. */
monc_succession monc_pass_on(monc_monitor *monitor, const monc_call *own, monc_ticket refused) {
    monc_link *finished = NULL;
    monc_call *next = run_successors(monitor, own, refused, &finished);
    sanitizer_release(monitor);
    if (!next)
        monc_entrance_open(monitor);
    else if (next != own)
        post(&next->sleeper, GRANTED);
    dismiss(finished);
    if (next && next == own) return TO_CALLER;
    return next || finished ? TO_WAITERS : TO_ENTRANTS;
}
