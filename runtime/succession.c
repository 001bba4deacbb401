#include "succession.h"

#include "entrance.h"
#include "park.h"
#include "platform/float_mode.h"
#include "queue.h"
#include "sanitizer.h"
#include "waiters.h"

#include <errno.h>

/* How many bodies one thread runs for others before the next has to run its own. */
enum { PROXY_LIMIT = 256 };

/* A call whose guard only its own thread may evaluate stays in its queue. */
static monc_call *take_guarded(monc_monitor *monitor, const monc_call *refused) {
    /* A guard may call a function that is promised to any thread, apart from errno. */
    int own_error = errno;
    monc_call *call = monc_guards_find(&monitor->guarded, monitor->written, refused);
    errno = own_error;
    if (!call) monitor->written = 0;
    if (call && !needs_own_thread(call->sleeper.guard)) monc_claim(monitor, call);
    return call;
}

/* Calls woken under mesa come after guards, and overtake other entrants only `if_fair`. */
static monc_call *take_successor(monc_monitor *monitor, const monc_call *refused, bool if_fair) {
    monc_call *call = call_in_line(monitor->urgent);
    if (monitor->guarded && (!call || call->competes)) {
        monc_call *guarded = take_guarded(monitor, refused);
        if (guarded) return guarded;
    }
    while ((call = call_in_line(monitor->urgent))) {
        ring_remove(&monitor->urgent, &call->line);
        if (!call->competes || (if_fair && !is_starved(&monitor->lock))) break;
        monc_entrance_add(&monitor->lock, call->entrant, call->condition);
    }
    return call;
}

static void resume_as_owner(monc_call *call) {
    int own_error = errno;
    unsigned own_mode = get_float_mode();
    errno = call->error;
    if (call->float_mode != own_mode) set_float_mode(call->float_mode);
    call->is_away = call->was_away = true;
    NO_UNWINDING(unfinished, call->sleeper.site);
    call->resume(call);
    unfinished = NULL;
    call->is_away = false;
    call->error = errno;
    if (call->float_mode != own_mode) set_float_mode(own_mode);
    errno = own_error;
}

/* Returns false if the call's own thread has to take over: the body has asked for it, or it has to
 * start the clock of a timed wait. */
static bool run_for_owner(monc_monitor *monitor, monc_call *call, monc_link **finished) {
    monitor->check = call->check;
    resume_as_owner(call);
    monitor->written |= call->wrote;
    if (pause_is_timed(call) || call->pause == MONC_PAUSE_OWN_THREAD) return false;
    if (call->pause == MONC_RUNNING)
        ring_append(finished, &call->line);
    else
        monc_suspend(monitor, call);
    check_invariants(monitor, call->sleeper.site);
    return true;
}

/* Returns the first in line that is not run here, or null if there is none. */
static monc_call *run_successors(monc_monitor *monitor, const monc_call *own, bool is_refused,
                                 monc_link **finished) {
    if (!monitor->urgent && !monitor->guarded) return NULL;
    take_over_monitor(monitor);
    monc_call *next = take_successor(monitor, is_refused ? own : NULL, true);
    for (int run = 1; next && next != own && run <= PROXY_LIMIT; run++) {
        if (!next->resume || next->is_queued || !run_for_owner(monitor, next, finished)) break;
        next = take_successor(monitor, NULL, run < PROXY_LIMIT);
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
monc_succession monc_pass_on(monc_monitor *monitor, const monc_call *own, bool is_refused) {
    monc_link *finished = NULL;
    monc_call *next = run_successors(monitor, own, is_refused, &finished);
    bool waits_on_condition = own && own->sleeper.reason == ON_CONDITION;
    const monc_condition *awaited = waits_on_condition ? own->condition : NULL;
    sanitizer_release(monitor);
    if (!next)
        monc_entrance_open(&monitor->lock, awaited);
    else if (next != own)
        post(&next->sleeper, GRANTED);
    dismiss(finished);
    if (next && next == own) return TO_CALLER;
    return next || finished ? TO_WAITERS : TO_ENTRANTS;
}
