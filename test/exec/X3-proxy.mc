// Bodies that another thread may finish give the same results as under --textbook. They call
// nothing outside this file, and record their order in protected state.
// RUN: %execute %s
// RUN: monc translate --remarks %s -o %t.c 2>&1 | FileCheck --check-prefix=REMARKS %s
// REMARKS-NOT: no proxy
// REMARKS: remark: proxy execution
// REMARKS-NOT: no proxy
#include "Inputs/harness.h"

enum { LINKS = 100, ITEMS = 300 };

struct item {
    long serial;
    double half;
    char tag[20];
};

monitor Chain {
    condition link[LINKS + 1];
    int arrived, down[LINKS], downs, up[LINKS], ups;
    invariant (0 <= ups && ups <= downs);

    /* More links than one thread should run for others. */
    entry int pass_on(int me) {
        int square = me * me;
        arrived++;
        link[me].wait();
        down[downs++] = me;
        link[me + 1].signal();
        up[ups++] = me;
        return square + ups;
    }

    entry void start(void) when (arrived == LINKS) {
        link[0].signal();
        for (int i = 0; i < LINKS; i++) assert(down[i] == i && up[i] == LINKS - 1 - i);
    }
}

monitor Mail {
    struct item slot;
    bool is_full;
    condition emptied, filled;
    invariant (!is_full || slot.serial >= 0);

    entry void put(struct item item) {
        if (is_full) emptied.wait();
        slot = item;
        is_full = true;
        filled.signal();
    }

    entry struct item get(void) {
        if (!is_full) filled.wait();
        struct item item = slot;
        is_full = false;
        emptied.signal();
        return item;
    }

    entry void get_into(struct item *item, long *sum) {
        while (!is_full) filled.wait();
        memcpy(item, &slot, sizeof slot);
        *sum += slot.serial;
        is_full = false;
        emptied.signal();
    }
}

monitor type Ticker {
    int now, waiters;
    condition ticked;

    /* Locals of every kind live across the waits. */
    entry long collect(int count, const int step) {
        struct item sums = {0};
        const int first = now;
        for (int i = 0; i < count; i++) {
            int before = now;
            waiters++;
            ticked.wait();
            sums.serial += (now - before) * step + i;
        }
        {
            int before = 1000;
            waiters++;
            await (now > count);
            sums.half += before;
        }
        return first + sums.serial + (long)sums.half;
    }

    entry int branch(int choice) {
        waiters++;
        switch (choice) {
        case 0: ticked.wait(); return 10;
        case 1:
            if (!ticked.wait_for(LONG_MS)) break;
            goto rung;
        default:
            do ticked.wait(-1); while (now < 0);
            return 30;
        }
        return -1;
    rung:
        return 20;
    }

    entry int rung_then_timed_out(void) {
        int rings = 0;
        waiters++;
        if (ticked.wait_for(LONG_MS)) rings++;
        for (;; rings++)
            if (!ticked.wait_for(2)) break;
        bool is_late = await_for (now > 1000, 2);
        return is_late ? -1 : rings;
    }

    entry void tick(void) when (waiters > 0) {
        waiters--;
        now++;
        ticked.signal();
    }
}

static void chains(void) {
    parbegin {
        parfor (int k = 0; k < LINKS; k++) assert(Chain.pass_on(k) == k * k + LINKS - k);
        Chain.start();
    }
}

static void struct_items_and_out_parameters(void) {
    long sums[2] = {0};
    parbegin {
        parfor (int k = 0; k < 2; k++)
            for (int i = 1; i <= ITEMS; i++)
                Mail.put((struct item){i, i / 2.0, "a tag of some size"});
        parfor (int k = 0; k < 2; k++) {
            for (int i = 0; i < ITEMS; i++) {
                struct item item;
                if (k == 0) {
                    item = Mail.get();
                    sums[k] += item.serial;
                } else {
                    Mail.get_into(&item, &sums[k]);
                }
                assert(item.half * 2 == item.serial && strcmp(item.tag, "a tag of some size") == 0);
            }
        }
    }
    assert(sums[0] + sums[1] == ITEMS * (ITEMS + 1));
}

static void waits_again(void) {
    Ticker ticker;
    parbegin {
        {
            assert(ticker.collect(3, 10) == 10 + 11 + 12 + 1000);
            for (int choice = 0; choice < 3; choice++)
                assert(ticker.branch(choice) == 10 * (choice + 1));
            assert(ticker.rung_then_timed_out() == 1);
        }
        for (int i = 0; i < 8; i++) ticker.tick();
    }
}

shared struct { int turn, digits; } baton;

static int take_turn(int me, int *before) {
    int doubled = 0;
    for (;;) {
        region baton when (turn == me) {
            *before = digits;
            digits = digits * 10 + me;
            doubled = 2 * me;
            turn++;
            if (me % 3 == 0) return -digits;
            if (me % 3 == 1) break;
            await (turn > 5);
        }
        return doubled + 100;
    }
    return doubled;
}

static void regions(void) {
    const int results[] = {0, 2, 104, -123, 8, 110}, befores[] = {0, 0, 1, 12, 123, 1234};
    parfor (int me = 5; me >= 0; me--) {
        int before = -1;
        assert(take_turn(me, &before) == results[me] && before == befores[me]);
    }
}

int main(void) {
    chains();
    struct_items_and_out_parameters();
    waits_again();
    regions();
}
