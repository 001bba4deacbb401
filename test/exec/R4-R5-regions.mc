// Regions exclude one another, nest, and are released on every way out. A region left locked
// would be reported as a misuse by the next one.
// RUN: %execute %s
#include "Inputs/harness.h"

typedef shared struct { int balance; } Account;
shared int a, b;

static void transfers_keep_the_total(void) {
    Account accounts[3];
    parfor (int k = 0; k < 6; k++) {
        int low = k % 2, high = 2;
        for (int i = 0; i < 50; i++) {
            region accounts[low] {
                int before = balance;
                sched_yield();
                region accounts[high] { balance++; }
                balance = before - 1;
            }
        }
    }
    region accounts[0] { assert(balance == -150); }
    region accounts[1] { assert(balance == -150); }
    region accounts[2] { assert(balance == 300); }
}

static void different_objects_do_not_exclude(void) {
    atomic_int is_in[2] = {0};
    Account accounts[2];
    parfor (int k = 0; k < 2; k++) {
        region accounts[k] {
            is_in[k] = true;
            until_set(&is_in[1 - k]);
        }
    }
}

static int next_ticket(void) {
    region a {
        region b { return ++a + b; }
    }
}

static void result_is_computed_inside(void) {
    atomic_int sum = 0;
    parfor (int k = 0; k < 4; k++)
        for (int i = 0; i < 25; i++) sum += next_ticket();
    assert(sum == 5050);
}

static void return_nothing(void) {
    region a do return;
}

static void jumps(void) {
    return_nothing();
    for (int i = 0; i < 5; i++) {
        region a {
            region b {
                if (i == 0) continue;
                if (i == 2) break;
            }
            note("body");
        }
        note("after");
    }
    EXPECT_NOTES("body after");

    for (int i = 0; i < 2; i++) {
        switch (i) {
        case 0:
            region a do break;
            note("fell");
            break;
        default:
            region a {
                for (;;) break;
                switch (i) {
                case 1: break;
                }
                note("inside");
                a = 0;
            }
        }
    }
    EXPECT_NOTES("inside");
}

static void gotos(void) {
    int rounds = 0;
again:
    region a {
        region b {
            if (++rounds < 3) goto again;
            goto inner_done;
        }
        note("skipped");
    inner_done:
        region b { b = a; }
        goto done;
    }
    note("skipped");
done:
    region a { region b { note("done"); } }
    assert(rounds == 3);
    EXPECT_NOTES("done");
}

static void is_one_statement(bool choice) {
    if (choice)
        region a do note("then");
    else
        region b when (b >= 0) do note("else");
    if (choice) region a { note("braced"); }
    else note("other");
}

int main(void) {
    transfers_keep_the_total();
    different_objects_do_not_exclude();
    result_is_computed_inside();
    jumps();
    gotos();
    is_one_statement(true);
    is_one_statement(false);
    EXPECT_NOTES("then braced else other");
}
