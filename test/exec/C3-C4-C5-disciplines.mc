// One scene under each discipline: two woken threads, two true guards, and a queued entrant.
// RUN: %execute --prefix HOARE %s
// RUN: %execute --prefix NO-BARGING %s --discipline=no_barging
// RUN: %execute --prefix MESA %s --discipline=mesa
#include "Inputs/harness.h"

monitor type Scene {
    condition woken;
    int arrived;
    bool is_ready;

    entry void by_guard(int turn, const char *name) when (arrived == turn) {
        arrived++;
        await (is_ready && (turn == 1 || arrived > 4));
        printf(" %s", name);
    }

    entry void by_signal(int turn, const char *name) when (arrived == turn) {
        arrived++;
        while (!is_ready) woken.wait();
        printf(" %s", name);
    }

    entry void wake(bool all, atomic_int *is_inside, atomic_int *entrant) when (arrived == 4) {
        *is_inside = true;
        until_asleep(entrant);
        arrived++;
        is_ready = true;
        if (all) {
            woken.signal_all();
        } else {
            woken.signal();
            assert(woken.waiting() == 1);
            woken.signal();
        }
        assert(woken.empty());
        printf(" signaller");
    }

    entry void visit(void) {
        printf(" entrant");
    }
}

static void play(bool all) {
    Scene scene;
    atomic_int is_inside = 0, entrant = 0;
    printf(all ? "all:" : "each:");
    parbegin {
        scene.by_guard(0, "older");
        scene.by_guard(1, "younger");
        scene.by_signal(2, "a");
        scene.by_signal(3, "b");
        scene.wake(all, &is_inside, &entrant);
        {
            until_set(&is_inside);
            announce(&entrant);
            scene.visit();
        }
    }
    puts(".");
}

// HOARE: each: a b signaller older younger entrant.
// HOARE: all: a b signaller older younger entrant.
// NO-BARGING: each: signaller a b older younger entrant.
// NO-BARGING: all: signaller a b older younger entrant.
// MESA: each: signaller older younger{{( a| b| entrant){3}[.]}}
// MESA: all: signaller older younger{{( a| b| entrant){3}[.]}}

monitor Stated {
    discipline hoare;
    condition woken;

    entry void sleep(void) {
        woken.wait();
        note("woken");
    }

    entry void wake(void) when (!woken.empty()) {
        woken.signal();
        note("signaller");
    }
}

static void a_stated_discipline_wins(void) {
    parbegin {
        Stated.sleep();
        Stated.wake();
    }
    EXPECT_NOTES("woken signaller");
}

monitor Busy {
    bool has_visitor;
    entry bool poll(void) { return has_visitor; }
    entry void visit(void) { has_visitor = true; }
}

static void nobody_is_overtaken_for_ever(void) {
    parbegin {
        parfor (int k = 0; k < 2; k++)
            while (!Busy.poll()) {}
        Busy.visit();
    }
}

int main(void) {
    play(false);
    play(true);
    a_stated_discipline_wins();
    nobody_is_overtaken_for_ever();
}
