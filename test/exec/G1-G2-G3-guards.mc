// Guards block without a signal, get the monitor directly and in order, and see their own thread.
// RUN: %execute %s
#include "Inputs/harness.h"

static atomic_int outside;
static _Thread_local int my_turn;

static int own_turn(void) {
    return my_turn;
}

static int (*volatile unknown)(void) = own_turn;

monitor type Room {
    int arrived, stock, turn, cells[3];
    pthread_t chosen;

    int total(void) {
        int sum = 0;
        for (int i = 0; i < 3; i++) sum += cells[i];
        return sum;
    }

    void arrive_as(int place) {
        await (arrived == place);
        arrived++;
    }

    entry void take(int place, int amount, const char *name) {
        arrive_as(place);
        await (stock >= amount);
        stock -= amount;
        note(name);
    }

    entry void give(int waiters, int amount) when (arrived >= waiters) {
        stock += amount;
    }

    entry int steal(void) {
        return stock;
    }

    entry void give_and_go_on(void) when (arrived == 1) {
        stock = 1;
        await (stock == 1);
        note("went-on");
        await (stock == 0);
        note("resumed");
    }

    entry void until_outside(void) {
        arrived++;
        await (outside + stock > 0);
    }

    entry void until_pointed_at(const atomic_int *flag) {
        arrived++;
        await (*flag + stock > 0);
    }

    entry void until_total(int wanted) {
        arrived++;
        await (total() == wanted);
    }

    entry void write_through_pointer(void) when (arrived == 1) {
        int *cell = &cells[1];
        *cell = 4;
    }

    entry void until_cell(void) {
        arrived++;
        await (cells[2] != 0);
    }

    entry void write_by_library(void) when (arrived == 2) {
        memset(cells, 1, sizeof cells);
    }

    entry void by_thread_local(const char *name) {
        arrived++;
        await (turn == my_turn);
        note(name);
        turn++;
    }

    entry void by_unknown_function(const char *name) {
        arrived++;
        await (turn == unknown());
        note(name);
        turn++;
    }

    entry void start_turns(int waiters) when (arrived == waiters) {
        turn = 1;
    }

    entry void by_identity(pthread_t *me) {
        *me = pthread_self();
        arrived++;
        await (turn == 1 && pthread_equal(chosen, pthread_self()));
        note("chosen");
    }

    entry void choose(const pthread_t *thread) when (arrived == 1) {
        chosen = *thread;
        turn = 1;
    }
}

static void true_guard_gives_nothing_up(void) {
    Room room;
    parbegin {
        room.take(0, 1, "taker");
        room.give_and_go_on();
    }
    EXPECT_NOTES("went-on taker resumed");
}

static void oldest_true_guard_goes_first(void) {
    Room room;
    parbegin {
        room.take(0, 5, "large");
        room.take(1, 2, "older");
        room.take(2, 2, "younger");
        room.take(3, 1, "small");
        {
            room.give(4, 3);
            assert(room.steal() == 0);
            room.give(4, 7);
            assert(room.steal() == 0);
        }
    }
    EXPECT_NOTES("older small large younger");
}

/* The visit writes nothing; it is only the next giving-up. */
static void outside_changes_are_noticed(void) {
    Room room;
    atomic_int flag = 0;
    parbegin {
        room.until_outside();
        {
            room.give(1, 0);
            outside = 1;
            room.steal();
        }
    }
    parbegin {
        room.until_pointed_at(&flag);
        {
            room.give(2, 0);
            flag = 1;
            room.steal();
        }
    }
}

static void indirect_writes_are_noticed(void) {
    Room room;
    parbegin {
        room.until_total(4);
        room.write_through_pointer();
    }
    parbegin {
        room.until_cell();
        room.write_by_library();
    }
}

static void guards_see_their_own_thread(void) {
    const char *const names[] = {"", "1", "2", "3", "4"};
    Room room, other;
    pthread_t thread;
    parbegin {
        parfor (int k = 4; k > 0; k--) {
            my_turn = k;
            if (k % 2)
                room.by_thread_local(names[k]);
            else
                room.by_unknown_function(names[k]);
        }
        room.start_turns(4);
    }
    parbegin {
        other.by_identity(&thread);
        other.choose(&thread);
    }
    EXPECT_NOTES("1 2 3 4 chosen");
}

shared int outer, inner;

static void outer_regions_stay_held(void) {
    atomic_int entrant = 0;
    parbegin {
        region outer {
            region inner {
                inner = 1;
                await (inner == 2); // monc: allow monc-nested-wait
            }
            note("holder");
        }
        {
            region inner when (inner == 1) {}
            announce(&entrant);
            region outer { note("entrant"); }
        }
        {
            until_asleep(&entrant);
            region inner { inner = 2; }
        }
    }
    EXPECT_NOTES("holder entrant");
}

int main(void) {
    true_guard_gives_nothing_up();
    oldest_true_guard_goes_first();
    outside_changes_are_noticed();
    indirect_writes_are_noticed();
    guards_see_their_own_thread();
    outer_regions_stay_held();
}
