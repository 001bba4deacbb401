/* Proxy execution, with bodies written as the translator writes them. */
#include "support.h"

#include <errno.h>
#include <fenv.h>
#include <stdlib.h>

typedef struct {
    monc_monitor lock;
    monc_condition not_full, not_empty;
    int count, users;
    long puts, gets;
} buffer;

typedef struct {
    monc_call call;
    buffer *b;
    int name;
    double ms;
    bool result;
    pthread_t finisher;
} frame;

static buffer the_buffer;

static frame call_entry(buffer *b, void (*body)(monc_call *call), int name, double ms) {
    frame f = {.b = b, .name = name, .ms = ms};
    monc_enter(&b->lock, HERE);
    monc_call_begin(&f.call);
    body(&f.call);
    monc_call_finish(&b->lock, &f.call, body, MONC_ALL_FIELDS, HERE);
    return f;
}

/* not_empty.wait(); not_empty.signal(); record(name); */
static void relay_body(monc_call *call) {
    frame *f = (frame *)call;
    switch (monc_resume_point(call)) {
    case 0: monc_pause_wait(call, 1, &f->b->not_empty, 0, ON_C); return;
    case 1:
        if (monc_empty(&f->b->not_empty)) break;
        monc_pause_signal(call, 2, &f->b->not_empty, ON_C);
        return;
    }
    record(f->name);
    f->finisher = pthread_self();
}

static void relay(int name) {
    frame f = call_entry(&the_buffer, relay_body, name, 0);
    assert(!pthread_equal(f.finisher, pthread_self()));
}

SCENARIO(signaller_runs_a_chain_in_order) {
    for (int name = 'a'; name <= 'd'; name++) start_until_blocked(relay, name);
    INSIDE(&the_buffer.lock) {
        monc_signal(&the_buffer.lock, &the_buffer.not_empty, ON_C);
        record('s');
    }
    join_all();
    expect_record("dcbas");
}

static void follower_body(monc_call *call) {
    frame *f = (frame *)call;
    if (monc_resume_point(call) == 0)
        monc_pause_wait(call, 1, &f->b->not_empty, 0, ON_C);
    else
        f->finisher = pthread_self();
}

static pthread_t leader;
static int run_by_leader;

static void follower(int unused) {
    (void)unused;
    frame f = call_entry(&the_buffer, follower_body, 0, 0);
    if (pthread_equal(f.finisher, leader)) __atomic_fetch_add(&run_by_leader, 1, __ATOMIC_RELAXED);
}

SCENARIO(work_for_others_is_bounded) {
    enum { FOLLOWERS = 300 };
    leader = pthread_self();
    for (int i = 0; i < FOLLOWERS; i++) start(follower, 0);
    for (int waiting = 0; waiting < FOLLOWERS; pass_time_until(now_ms() + 1))
        INSIDE(&the_buffer.lock) waiting = monc_waiting(&the_buffer.not_empty);
    monc_enter(&the_buffer.lock, HERE);
    monc_signal_all_leave(&the_buffer.lock, &the_buffer.not_empty, ON_C);
    join_all();
    assert(run_by_leader > 0 && run_by_leader < FOLLOWERS);
}

/* not_empty.wait(); return not_full.wait_for(ms); */
static void rewait_body(monc_call *call) {
    frame *f = (frame *)call;
    switch (monc_resume_point(call)) {
    case 0: monc_pause_wait(call, 1, &f->b->not_empty, 0, ON_C); break;
    case 1: monc_pause_wait_for(call, 2, &f->b->not_full, f->ms, 0, ON_C); break;
    default: f->result = monc_call_outcome(call);
    }
}

static void rewait(int ms) {
    assert(!call_entry(&the_buffer, rewait_body, 0, ms).result);
}

SCENARIO(limit_set_by_a_proxy_expires) {
    for (int ms = 0; ms <= 1; ms++) {
        start_until_blocked(rewait, ms);
        INSIDE(&the_buffer.lock) monc_signal(&the_buffer.lock, &the_buffer.not_empty, ON_C);
        join_all();
    }
}

/* if (count == 1 && !not_full.wait_for(ms)) return false; count++; not_empty.signal(); */
static void put_body(monc_call *call) {
    frame *f = (frame *)call;
    if (monc_resume_point(call) != 0) {
        if (!monc_call_outcome(call)) return;
    } else if (f->b->count == 1) {
        monc_pause_wait_for(call, 1, &f->b->not_full, f->ms, 0, ON_C);
        return;
    }
    assert(f->b->count++ == 0);
    f->b->puts++;
    f->result = true;
    monc_signal_last(&f->b->lock, &f->b->not_empty, ON_C);
}

static monc_bool has_item(monc_vars vars) {
    return ((buffer *)vars[0])->count > 0;
}

/* if (!await_for (count > 0, ms)) return false; count--; not_full.signal(); */
static void get_body(monc_call *call) {
    static const monc_guard guard = {has_item, "count > 0", MONC_GUARD_COMMON, 0, NULL, NULL};
    frame *f = (frame *)call;
    if (monc_resume_point(call) != 0) {
        if (!monc_call_outcome(call)) return;
    } else if (f->b->count == 0) {
        monc_pause_await_for(call, 1, &guard, (monc_vars)&f->b, f->ms, HERE);
        return;
    }
    assert(f->b->count-- == 1);
    f->b->gets++;
    f->result = true;
    monc_signal_last(&f->b->lock, &f->b->not_full, ON_C);
}

enum { ITEMS = 1500 };

static void transfer(int is_producer) {
    for (int done = 0; done < ITEMS;) {
        double ms = random_below(2) ? 1e9 : (1 + random_below(50)) / 1e3;
        done += call_entry(&the_buffer, is_producer ? put_body : get_body, 0, ms).result;
    }
}

SCENARIO(time_outs_race_with_proxies) {
    for (int i = 0; i < 6; i++) start(transfer, i % 2);
    join_all();
    assert(the_buffer.puts == 3L * ITEMS && the_buffer.gets == 3L * ITEMS);
}

/* if (users == 2) { ...; not_empty.wait_for(ms); } ...; return --users == 0; */
static void meet_body(monc_call *call) {
    frame *f = (frame *)call;
    if (monc_resume_point(call) == 0 && f->b->count++ == 0) {
        monc_pause_wait_for(call, 1, &f->b->not_empty, f->ms, 0, ON_C);
        return;
    }
    f->result = --f->b->users == 0;
    monc_signal_last(&f->b->lock, &f->b->not_empty, ON_C);
}

enum { MEETINGS = 500 };
static buffer *meetings[MEETINGS];

static void meet(int unused) {
    (void)unused;
    for (int i = 0; i < MEETINGS; i++)
        if (call_entry(meetings[i], meet_body, 0, i % 2 ? 1e9 : 0.005).result) free(meetings[i]);
}

SCENARIO(finished_call_may_free_the_monitor) {
    for (int i = 0; i < MEETINGS; i++) {
        meetings[i] = calloc(1, sizeof(buffer));
        meetings[i]->users = 2;
    }
    start(meet, 0);
    start(meet, 0);
}

static int thread_of_step[3], error_at_resume;
static double third_at_resume;
static _Thread_local int thread_name;

static double one_third(void) {
    volatile double one = 1, three = 3;
    return one / three;
}

/* Waits, sets errno, and goes on to a step that needs its own thread if it has a name. */
static void traveller_body(monc_call *call) {
    frame *f = (frame *)call;
    int point = monc_resume_point(call);
    thread_of_step[point] = thread_name;
    if (point == 0) monc_pause_wait(call, 1, &f->b->not_empty, 0, ON_C);
    if (point != 1) return;
    error_at_resume = errno;
    third_at_resume = one_third();
    errno = EDOM;
    if (f->name) monc_pause_if_away(call, 2, HERE);
}

static void traveller(int needs_own_thread) {
    thread_name = 't';
    fesetround(FE_UPWARD);
    errno = ERANGE;
    call_entry(&the_buffer, traveller_body, needs_own_thread, 0);
    assert(errno == EDOM && error_at_resume == ERANGE && third_at_resume == one_third());
}

SCENARIO(errno_and_rounding_travel_with_a_call) {
    thread_name = 's';
    for (int needs_own_thread = 0; needs_own_thread < 2; needs_own_thread++) {
        start_until_blocked(traveller, needs_own_thread);
        errno = EBUSY;
        INSIDE(&the_buffer.lock) monc_signal(&the_buffer.lock, &the_buffer.not_empty, ON_C);
        assert(errno == EBUSY && third_at_resume > one_third());
        join_all();
        assert(thread_of_step[1] == 's' && thread_of_step[2] == (needs_own_thread ? 't' : 0));
    }
}

enum { PAIRS = 16, ITEMS_EACH = 50 };

/* Under mesa, on its own thread. */
static void move_items(int step) {
    buffer *b = &the_buffer;
    monc_condition *awaited = step > 0 ? &b->not_full : &b->not_empty;
    monc_condition *signalled = step > 0 ? &b->not_empty : &b->not_full;
    for (int i = 0; i < ITEMS_EACH; i++) {
        INSIDE(&b->lock) {
            while (b->count == (step > 0 ? 4 : 0)) monc_wait(&b->lock, awaited, 0, ON_C);
            b->count += step;
            ++*(step > 0 ? &b->puts : &b->gets);
            monc_signal_mesa(&b->lock, signalled, ON_C);
        }
    }
}

SCENARIO(crowd_under_mesa_loses_no_wake_up) {
    the_buffer = (buffer){0};
    for (int i = 0; i < 2 * PAIRS; i++) start(move_items, i < PAIRS ? -1 : 1);
    join_all();
    assert(the_buffer.puts == PAIRS * ITEMS_EACH && the_buffer.gets == the_buffer.puts);
}
