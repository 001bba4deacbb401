/* Rules G1 to G4, and what makes guards cheap. */
#include "support.h"

static monc_monitor m;
static int level, evaluations;
static _Thread_local int own_wish;

static monc_bool is_positive(monc_vars vars) {
    (void)vars;
    evaluations++;
    return level > 0;
}

static monc_bool is_enough(monc_vars vars) {
    evaluations++;
    return level >= *(int *)vars[0];
}

static monc_bool is_own_wish_met(monc_vars vars) {
    assert(vars[0] == &own_wish);
    return level >= own_wish;
}

static monc_key the_level(monc_vars vars) {
    (void)vars;
    evaluations++;
    return level;
}

static monc_key the_wish(monc_vars vars) {
    return *(int *)vars[0];
}

static monc_bool is_exact(monc_vars vars) {
    return the_level(vars) == the_wish(vars);
}

enum { POSITIVE, ENOUGH, OWN, EXACT, KINDS };
enum { LEVEL = 1, OTHER_FIELD = 2 };
static const monc_guard guards[KINDS] = {
    {is_positive, "level > 0", MONC_GUARD_COMMON | MONC_GUARD_TRACKED, LEVEL, NULL, NULL},
    {is_enough, "level >= wish", MONC_GUARD_TRACKED, LEVEL, NULL, NULL},
    {is_own_wish_met, "level >= own_wish", MONC_GUARD_OWN_THREAD, 0, NULL, NULL},
    {is_exact, "level == wish", MONC_GUARD_TRACKED, LEVEL, the_level, the_wish},
};

enum { WAITERS = 60 };
static struct {
    int kind, wish;
    bool is_waiting;
} waiters[WAITERS];

static bool holds(int index) {
    int kind = waiters[index].kind, wish = waiters[index].wish;
    return kind == EXACT ? level == wish : level >= (kind == POSITIVE ? 1 : wish);
}

static int oldest_that_holds(void) {
    for (int i = 0; i < WAITERS; i++)
        if (waiters[i].is_waiting && holds(i)) return i;
    return -1;
}

static int arrivals;

static void awaiter(int kind) {
    void *const vars[] = {&own_wish};
    const monc_guard *guard = &guards[kind];
    INSIDE(&m) {
        int index = arrivals++;
        waiters[index].kind = kind;
        waiters[index].wish = own_wish = 1 + (int)random_below(9);
        waiters[index].is_waiting = true;
        if (index % 2)
            monc_await(&m, guard, vars, HERE);
        else
            assert(monc_await_for(&m, guard, vars, 1e9, HERE));
        assert(oldest_that_holds() == index);
        waiters[index].is_waiting = false;
        level -= (int)random_below(3);
    }
}

static void start_awaiters(int first_kind, int kinds) {
    level = arrivals = 0;
    for (int i = 0; i < WAITERS; i++) start(awaiter, first_kind + (int)random_below(kinds));
    for (int arrived = 0; arrived < WAITERS; sched_yield()) INSIDE(&m) arrived = arrivals;
}

static void release_awaiters(void) {
    for (bool any = true; any;) {
        INSIDE(&m) {
            assert(oldest_that_holds() < 0); /* no entrant gets ahead of a true guard */
            level = (int)random_below(10);
            any = false;
            for (int i = 0; i < WAITERS; i++) any |= waiters[i].is_waiting;
        }
    }
    join_all();
}

SCENARIO(oldest_true_guard_goes_first) {
    for (int round = 0; round < 3; round++) {
        start_awaiters(0, KINDS);
        release_awaiters();
    }
}

static void impatient(int kind) {
    own_wish = 1;
    void *const vars[] = {&own_wish};
    INSIDE(&m) {
        double began = now_ms();
        assert(!monc_await_for(&m, &guards[kind], vars, 0, HERE));
        assert(!monc_await_for(&m, &guards[kind], vars, 2, HERE) && now_ms() - began >= 2);
        evaluations = -1000000;
    }
}

static void hog(int unused) {
    (void)unused;
    for (bool is_over = false; !is_over;) INSIDE(&m) is_over = evaluations < 0;
}

SCENARIO(await_for_ends_beside_busy_entrants) {
    for (int kind = 0; kind < KINDS; kind++) {
        level = evaluations = 0;
        start_until_blocked(impatient, kind);
        start(hog, 0);
        start(hog, 0);
        join_all();
    }
}

#ifndef TEXTBOOK
static int evaluations_after_writing(monc_fields wrote) {
    monc_enter(&m, HERE);
    evaluations = 0;
    monc_leave_wrote(&m, wrote, HERE);
    return evaluations;
}

SCENARIO(guards_are_skipped_shared_and_indexed) {
    const int expected[KINDS] = {[POSITIVE] = 1, [ENOUGH] = WAITERS, [EXACT] = 1};
    for (int kind = 0; kind < KINDS; kind++) {
        if (kind == OWN) continue;
        start_awaiters(kind, 1);
        assert(evaluations_after_writing(LEVEL) == expected[kind]);
        assert(evaluations_after_writing(OTHER_FIELD) == 0);
        release_awaiters();
    }
}

static void reader(int name) {
    monc_enter(&m, HERE);
    monc_await(&m, &guards[POSITIVE], NULL, HERE);
    record(name);
    monc_leave_wrote(&m, 0, HERE);
}

SCENARIO(a_write_counts_until_all_guards_are_false) {
    level = 0;
    for (int name = 'a'; name <= 'c'; name++) start_until_blocked(reader, name);
    monc_enter(&m, HERE);
    level = 1;
    monc_leave_wrote(&m, LEVEL, HERE);
    join_all();
    expect_record("abc");
}
#endif
