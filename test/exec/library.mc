// The standard library, which must not depend on the default discipline.
// RUN: %execute %s --discipline=mesa -std=gnu11 -pedantic
#include "Inputs/harness.h"
#include <monc/barrier.mh>
#include <monc/event.mh>
#include <monc/event_set.mh>
#include <monc/rwlock.mh>
#include <monc/wakeup.mh>

#define UNTIL(test) while (!(test)) sched_yield()

static void events_without_waiters(void) {
    Event event;
    event.pulse();
    assert(!event.wait_for(1));
    event.trigger();
    event.trigger();
    event.pulse();
    event.wait();
    assert(!event.wait_for(0));
    event.trigger_all();
    assert(event.wait_for(0) && !event.wait_for(0));
}

static void events_with_waiters(void (*wake_all)(Event *)) {
    Event event, oldest_is_awake;
    parbegin {
        { event.wait(); oldest_is_awake.trigger(); }
        { UNTIL(event.waiting() == 1); event.wait(); }
        { UNTIL(event.waiting() == 2); assert(event.wait_for(LONG_MS)); }
        {
            UNTIL(event.waiting() == 3);
            event.trigger();
            oldest_is_awake.wait();
            assert(event.waiting() == 2);
            wake_all(&event);
        }
    }
    assert(!event.wait_for(0));
}

static void event_sets(void) {
    enum { A = 1, B = 2, C = 4, D = 8 };
    const uint32_t choices[] = {A | B, C};
    EventSet set;
    set.trigger(A | C | D);
    assert(set.wait_one_of(choices, 2) == 1);
    assert(set.wait_any(A | B | C) == A);
    parbegin {
        set.wait_all(A | B);
        { UNTIL(set.waiting() == 1); assert(set.wait_one_of(choices, 2) == 0); }
        {
            UNTIL(set.waiting() == 2);
            set.trigger(A);
            assert(set.waiting() == 2);
            set.trigger(B);
            assert(set.waiting() == 1);
            set.trigger(A | B | C);
        }
    }
    assert(set.wait_any(UINT32_MAX) == (C | D));
}

static void wake_ups(void) {
    Wakeup threads;
    threads.wake(0);
    threads.wake(0);
    threads.block(0);
    parbegin {
        threads.block(0);
        { threads.block(WAKEUP_NAMES - 1); threads.block(WAKEUP_NAMES - 1); }
        {
            UNTIL(threads.is_blocked(0) && threads.is_blocked(WAKEUP_NAMES - 1));
            threads.wake(WAKEUP_NAMES - 1);
            threads.wake(WAKEUP_NAMES - 1);
            assert(threads.is_blocked(0));
            threads.wake(0);
        }
    }
}

static void barriers(int threads) {
    Barrier barrier;
    atomic_int arrivals = 0, leaders = 0;
    barrier.init(threads);
    parfor (int k = 0; k < threads; k++) {
        for (int round = 1; round <= 20; round++) {
            arrivals++;
            leaders += barrier.wait();
            assert(arrivals >= round * threads && arrivals < (round + 1) * threads);
        }
    }
    assert(leaders == 20 && barrier.waiting() == 0);
}

/* Threads arrive in the order of `script` while the first holds the lock. Each group that then
 * holds it together is noted, and released, in turn. */
static void lock_scene(RWPolicy policy, const char *script) {
    static const char *const digits[] = {"0", "1", "2", "3", "4", "5"};
    const int count = (int)strlen(script);
    enum { OUT, IN, RELEASED, GONE };
    atomic_int state[6] = {0}, entered = 0, started = 0;
    RWLock lock;
    lock.init(policy);
    parbegin {
        parfor (int k = 0; k < count; k++) {
            UNTIL(started > k);
            if (script[k] == 'r') lock.begin_read(); else lock.begin_write();
            state[k] = IN;
            entered++;
            UNTIL(state[k] == RELEASED);
            if (script[k] == 'r') lock.end_read(); else lock.end_write();
            state[k] = GONE;
        }
        {
            while (started < count) {
                started++;
                UNTIL(entered + lock.waiting() == started);
            }
            for (int gone = 0; gone < count; note("|")) {
                int group[6], size = 0;
                UNTIL(entered + lock.waiting() == count);
                for (int k = 0; k < count; k++)
                    if (state[k] == IN) group[size++] = k;
                for (int i = 0; i < size; i++, gone++) {
                    note(digits[group[i]]);
                    state[group[i]] = RELEASED;
                    UNTIL(state[group[i]] == GONE);
                }
            }
        }
    }
}

static void lock_policies(void) {
    lock_scene(RW_READERS_FIRST, "wwrrwr");
    EXPECT_NOTES("0 | 2 3 5 | 1 | 4 |");
    lock_scene(RW_READERS_WHILE_READING, "wwrrwr");
    EXPECT_NOTES("0 | 1 | 2 3 5 | 4 |");
    lock_scene(RW_WRITERS_FIRST, "wwrrwr");
    EXPECT_NOTES("0 | 1 | 4 | 2 3 5 |");
    lock_scene(RW_ARRIVAL_ORDER, "wwrrwr");
    EXPECT_NOTES("0 | 1 | 2 3 | 4 | 5 |");

    lock_scene(RW_READERS_FIRST, "rwrw");
    EXPECT_NOTES("0 2 | 1 | 3 |");
    lock_scene(RW_READERS_WHILE_READING, "rwrw");
    EXPECT_NOTES("0 2 | 1 | 3 |");
    lock_scene(RW_WRITERS_FIRST, "rwrw");
    EXPECT_NOTES("0 | 1 | 3 | 2 |");
    lock_scene(RW_ARRIVAL_ORDER, "rwrw");
    EXPECT_NOTES("0 | 1 | 2 | 3 |");
}

static RWLock idle;
static Wakeup names;
static EventSet none;

// CHECK: Barrier: a barrier needs at least one thread
static void empty_barrier(void) { barriers(0); }
// CHECK: RWLock: no such policy
static void unknown_policy(void) { idle.init((RWPolicy)4); }
// CHECK: RWLock: end_read without begin_read
static void stray_end_read(void) { idle.init(RW_ARRIVAL_ORDER); idle.end_read(); }
// CHECK: RWLock: end_write without begin_write
static void stray_end_write(void) { idle.init(RW_ARRIVAL_ORDER); idle.end_write(); }
// CHECK: Wakeup: a name must be
static void name_out_of_range(void) { names.wake(WAKEUP_NAMES); }
// CHECK: Wakeup: two threads block under one name
static void name_in_use(void) { parfor (int k = 0; k < 2; k++) names.block(1); }
// CHECK: EventSet: a wait names no event
static void wait_for_nothing(void) { none.wait_all(0); }

int main(void) {
    EXPECT_ABORT(empty_barrier);
    EXPECT_ABORT(unknown_policy);
    EXPECT_ABORT(stray_end_read);
    EXPECT_ABORT(stray_end_write);
    EXPECT_ABORT(name_out_of_range);
    EXPECT_ABORT(name_in_use);
    EXPECT_ABORT(wait_for_nothing);

    events_without_waiters();
    events_with_waiters(Event_trigger_all);
    events_with_waiters(Event_pulse);
    event_sets();
    wake_ups();
    barriers(1);
    barriers(4);
    lock_policies();
}
