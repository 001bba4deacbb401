/* Rule P3. */
#include "scenario.h"

#include <monc/semaphore.h>
#include <stdlib.h>

static semaphore s, done;

static void taker(int name) {
    P(s);
    record(name);
    V(done);
}

SCENARIO(unit_goes_to_the_oldest_waiter) {
    for (int name = 'a'; name <= 'c'; name++) {
        start_until_blocked(taker, name);
        assert(!P_for(s, 0.1));
    }
    for (int i = 0; i < 3; i++) {
        V(s);
        assert(!try_P(s));
        P(done);
    }
    expect_record("abc");
}

SCENARIO(semaphores_are_plain_values) {
    struct {
        semaphore counting[2];
        binary_semaphore binary;
    } all = {{0, 2}, 1};
    int index = 1;
    assert(try_P(all.counting[index--]) && index == 0);
    assert(P_for(all.counting[1], 0) && !try_P(all.counting[1]) && !try_P(all.counting[0]));
    all.counting[0] = 1;
    assert(try_P(all.counting[0]));
    V(all.binary);
    assert(try_P(all.binary) && !try_P(all.binary));
}

/* More semaphores than the table has buckets. */
enum { LOCKS = 600, ROUNDS = 2000 };
static binary_semaphore locks[LOCKS];
static int counts[LOCKS];

static void increment(int unused) {
    (void)unused;
    for (int round = 0; round < ROUNDS; round++) {
        unsigned i = random_below(3) * 251;
        while (!P_for(locks[i], random_below(2) ? 0.01 : 1e9)) continue;
        counts[i]++;
        if (random_below(8) == 0) sched_yield();
        V(locks[i]);
    }
}

SCENARIO(time_outs_lose_no_unit) {
    for (int i = 0; i < LOCKS; i++) locks[i] = 1;
    for (int i = 0; i < 5; i++) start(increment, 0);
    join_all();
    int total = 0;
    for (int i = 0; i < LOCKS; i++) {
        total += counts[i];
        assert(try_P(locks[i]));
    }
    assert(total == 5 * ROUNDS);
}

static semaphore *fresh;

static void give(int unused) {
    (void)unused;
    V(*fresh);
}

SCENARIO(semaphore_may_be_freed_after_P) {
    for (int round = 0; round < 50; round++) {
        semaphore *own = fresh = calloc(1, sizeof *fresh);
        start(give, 0);
        P(*own);
        free(own);
        join_all();
    }
}
