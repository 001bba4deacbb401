/* Rules C1 to C6. */
#include "support.h"

#include <errno.h>
#include <math.h>
#include <signal.h>
#include <sys/time.h>

#ifndef TEXTBOOK
#define monc_wait_no_barging monc_wait
#define monc_wait_mesa monc_wait
#define monc_wait_for_mesa monc_wait_for
#endif

static monc_monitor m;
static monc_condition c, d;

static void entrant(int name) {
    INSIDE(&m) record(name);
}

static void waiter(int name) {
    INSIDE(&m) {
        monc_wait(&m, &c, 0, ON_C);
        record(name);
    }
}

static void relay(int name) {
    INSIDE(&m) {
        monc_wait(&m, &d, 0, ON_C);
        monc_signal(&m, &c, ON_C);
        record(name);
    }
}

SCENARIO(signallers_resume_last_in_first_out) {
    start_until_blocked(waiter, '3');
    start_until_blocked(relay, '2');
    INSIDE(&m) {
        start_until_blocked(entrant, 'e');
        monc_signal(&m, &d, ON_C);
        record('1');
    }
    join_all();
    expect_record("321e");
}

SCENARIO(signal_is_not_remembered) {
    INSIDE(&m) {
        monc_signal(&m, &c, ON_C);
        monc_signal_all(&m, &c, ON_C);
        assert(!monc_wait_for(&m, &c, 1, 0, ON_C) && monc_empty(&c));
    }
}

static void waits_twice(int name) {
    INSIDE(&m) {
        monc_wait(&m, &c, 0, ON_C);
        record(name);
        record('0' + monc_waiting(&c));
        monc_wait(&m, &c, 0, ON_C);
        record(name);
    }
}

SCENARIO(signal_all_wakes_only_those_queued) {
    for (int name = 'a'; name <= 'c'; name++) start_until_blocked(waits_twice, name);
    monc_enter(&m, HERE);
    start_until_blocked(entrant, 'e');
    monc_signal_all(&m, &c, ON_C);
    record('s');
    monc_signal_all_leave(&m, &c, ON_C);
    join_all();
    expect_record("a0b1c2sabce");
}

SCENARIO(tail_signal_comes_before_entrants) {
    start_until_blocked(waiter, 'w');
    monc_enter(&m, HERE);
    start_until_blocked(entrant, 'e');
    monc_signal_leave(&m, &c, ON_C);
    join_all();
    expect_record("we");
}

static void no_barging_waiter(int name) {
    INSIDE(&m) {
        monc_wait_no_barging(&m, &c, 0, ON_C);
        record(name);
    }
}

SCENARIO(no_barging_keeps_order) {
    for (int name = 'a'; name <= 'c'; name++) start_until_blocked(no_barging_waiter, name);
    INSIDE(&m) {
        start_until_blocked(entrant, 'e');
        monc_signal_no_barging(&m, &c, ON_C);
        record('0' + monc_waiting(&c));
        monc_signal_all_no_barging(&m, &c, ON_C);
        record('0' + monc_waiting(&c));
    }
    join_all();
    expect_record("20abce");
}

static void mesa_waiter(int is_timed) {
    INSIDE(&m) {
        if (is_timed)
            assert(monc_wait_for_mesa(&m, &c, 1e9, 0, ON_C));
        else
            monc_wait_mesa(&m, &c, 0, ON_C);
        record('w');
    }
}

SCENARIO(mesa_signaller_goes_on) {
    for (int i = 0; i < 3; i++) start_until_blocked(mesa_waiter, i % 2);
    INSIDE(&m) {
        monc_signal_mesa(&m, &c, ON_C);
        record('0' + monc_waiting(&c));
        monc_signal_all_mesa(&m, &c, ON_C);
        record('0' + monc_waiting(&c));
    }
    join_all();
    expect_record("20www");
}

enum { RANKED = 150 };
static monc_rank ranks[RANKED];
static int last_woken;

static void ranked_waiter(int index) {
    INSIDE(&m) {
        monc_wait(&m, &c, ranks[index], ON_C);
        int before = last_woken;
        assert(before < 0 || ranks[before] < ranks[index] ||
               (ranks[before] == ranks[index] && before < index));
        last_woken = index;
    }
}

static void ranked_quitter(int rank) {
    INSIDE(&m) assert(!monc_wait_for(&m, &c, 0.5, rank * (1LL << 40), ON_C));
}

SCENARIO(queue_is_by_rank_then_arrival) {
    last_woken = -1;
    for (int i = 0; i < RANKED; i++) {
        ranks[i] = ((int)random_below(40) - 20) * (1LL << 40);
        start_until_blocked(ranked_waiter, i);
        ranked_quitter((int)random_below(40) - 20);
    }
    INSIDE(&m) {
        for (int left = RANKED; left > 0; left--) {
            assert(monc_waiting(&c) == left);
            monc_rank first = monc_min_rank(&c, ON_C);
            monc_signal(&m, &c, ON_C);
            assert(ranks[last_woken] == first);
        }
    }
}

SCENARIO(no_time_gives_nothing_up) {
    INSIDE(&m) {
        start_until_blocked(entrant, 'e');
        assert(!monc_wait_for(&m, &c, 0, 0, ON_C) && !monc_wait_for(&m, &c, -INFINITY, 0, ON_C));
        record('m');
    }
    join_all();
    expect_record("me");
}

static void patient_waiter(int index) {
    const double limits[] = {1e15, 1e300, INFINITY};
    INSIDE(&m) assert(monc_wait_for(&m, &c, limits[index], 0, ON_C));
}

SCENARIO(huge_limits_do_not_expire) {
    for (int i = 0; i < 3; i++) start_until_blocked(patient_waiter, i);
    INSIDE(&m) {
        assert(!monc_wait_for(&m, &d, 2, 0, ON_C) && monc_waiting(&c) == 3);
        monc_signal_all(&m, &c, ON_C);
    }
}

static void expiring_waiter(int unused) {
    (void)unused;
    INSIDE(&m) {
        monc_wait(&m, &c, 0, ON_C);
        record(monc_wait_for(&m, &c, 1, 0, ON_C) ? 'T' : 'F');
    }
}

SCENARIO(signal_reaches_a_waiter_whose_time_is_up) {
    start_until_blocked(expiring_waiter, 0);
    INSIDE(&m) {
        start_until_blocked(entrant, 'e');
        monc_signal(&m, &c, ON_C); /* returns as soon as the timed wait has begun */
        pass_time_until(now_ms() + 10);
        record('0' + monc_waiting(&c));
        monc_signal(&m, &c, ON_C);
        record('s');
    }
    join_all();
    expect_record("1Tse");
}

static int receipts;

static void racing_waiter(int microseconds) {
    INSIDE(&m) receipts += monc_wait_for(&m, &c, microseconds / 1e3, -1, ON_C);
}

static void steady_waiter(int unused) {
    (void)unused;
    INSIDE(&m) {
        monc_wait(&m, &c, 0, ON_C);
        receipts++;
    }
}

SCENARIO(signal_near_a_deadline_reaches_exactly_one) {
    for (int round = 0; round < 100; round++) {
        start_until_blocked(steady_waiter, 0);
        start(racing_waiter, 1 + (int)random_below(200));
        pass_time_until(now_ms() + random_below(200) / 1e3);
        INSIDE(&m) {
            receipts = 0;
            monc_signal(&m, &c, ON_C);
            assert(receipts == 1);
            monc_signal_all(&m, &c, ON_C);
        }
        join_all();
    }
}

static void ignore(int number) {
    (void)number;
}

SCENARIO(interruptions_change_neither_limit_nor_errno) {
    sigaction(SIGALRM, &(struct sigaction){.sa_handler = ignore}, NULL);
    setitimer(ITIMER_REAL, &(struct itimerval){{0, 1000}, {0, 1000}}, NULL);
    double began = now_ms();
    errno = EDOM;
    /* A limit that started again at each interruption would never end. */
    INSIDE(&m) assert(!monc_wait_for(&m, &c, 30, 0, ON_C));
    assert(errno == EDOM && now_ms() - began >= 30);
    setitimer(ITIMER_REAL, &(struct itimerval){{0, 0}, {0, 0}}, NULL);
}

static monc_monitor checked;

static void record_check(void *monitor) {
    assert(monitor == &checked);
    record('0' + monc_waiting(&c));
}

static void checked_waiter(int name) {
    INSIDE(&checked) {
        monc_wait(&checked, &c, 0, ON_C);
        record(name);
    }
}

SCENARIO(invariants_are_checked_at_each_giving_up) {
    INSIDE(&checked) {
        assert(!monc_is_set_up(&checked));
        monc_begin_set_up(&checked, HERE);
        monc_end_set_up(&checked, record_check, HERE);
        assert(monc_is_set_up(&checked));
    }
    start_until_blocked(checked_waiter, 'a');
    start_until_blocked(checked_waiter, 'b');
    monc_enter(&checked, HERE);
    monc_signal(&checked, &c, ON_C);
    monc_signal_leave(&checked, &c, ON_C);
    join_all();
    monc_enter(&checked, HERE);
    monc_leave_destroyed(&checked, HERE);
    expect_record("00121a10b0");
}
