/* The policies of a first course, each used by threads that never stop. Usage: NAME. */
#include <monc/semaphore.h>
#include <sched.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <string.h>

#define CASE(name) if (strcmp(argv[1], name) == 0)
#define FOR_EVER(count) parfor (int me = 0; me < (count); me++) while (1)

/* ---- Readers and writers ---- */

shared struct { int readers, writers; bool is_writing; } ledger;

static void readers_first(bool writes) {
    if (writes) {
        region ledger when (readers == 0 && !is_writing) do is_writing = true;
        region ledger do is_writing = false;
    } else {
        region ledger { readers++; await (!is_writing); }
        region ledger do readers--;
    }
}

static void writers_first(bool writes) {
    if (writes) {
        region ledger { writers++; await (readers == 0 && !is_writing); is_writing = true; }
        region ledger { is_writing = false; writers--; }
    } else {
        region ledger when (writers == 0) do readers++;
        region ledger do readers--;
    }
}

/* Readers who find a reader inside join it. With the turnstile, all pass in order of arrival. */
semaphore turnstile = 1, counting = 1, room = 1;
int reading;

static void by_semaphores(bool writes, bool has_turnstile) {
    if (has_turnstile) P(turnstile);
    if (writes) {
        P(room);
    } else {
        P(counting);
        if (++reading == 1) P(room);
        V(counting);
    }
    if (has_turnstile) V(turnstile);
    if (writes) {
        V(room);
    } else {
        P(counting);
        if (--reading == 0) V(room);
        V(counting);
    }
}

monitor Turns {
    int readers;
    bool is_writing;
    condition may_read, may_write;
    entry void begin(bool writes) {
        if (writes) {
            if (is_writing || readers > 0) may_write.wait();
            is_writing = true;
            return;
        }
        if (is_writing || !may_write.empty()) may_read.wait();
        readers++;
        may_read.signal();
    }
    entry void end(bool writes) {
        if (writes) is_writing = false; else readers--;
        if (writes && !may_read.empty()) may_read.signal();
        else if (readers == 0) may_write.signal();
    }
}

/* ---- A playground for two kinds ---- */

monitor Playground {
    int playing[2];
    condition gate[2];
    entry void enter(int kind, bool is_fair) {
        if (playing[!kind] > 0 || (is_fair && !gate[!kind].empty())) gate[kind].wait();
        playing[kind]++;
    }
    entry void leave(int kind) {
        if (--playing[kind] == 0) gate[!kind].signal_all();
    }
}

/* ---- Busy waiting ---- */

static atomic_bool is_taken, wants[2];
static atomic_int turn;

static void test_and_set(void) {
    while (atomic_exchange(&is_taken, true)) sched_yield();
    is_taken = false;
}

static void dekker(int me) {
    wants[me] = true;
    while (wants[!me]) {
        if (turn == me) continue;
        wants[me] = false;
        while (turn != me) continue;
        wants[me] = true;
    }
    turn = !me;
    wants[me] = false;
}

static void peterson(int me) {
    wants[me] = true;
    turn = !me;
    while (wants[!me] && turn != me) continue;
    wants[me] = false;
}

/* ---- Philosophers ---- */

enum { SEATS = 5 };
semaphore forks[SEATS] = {1, 1, 1, 1, 1}, chairs = SEATS - 1;

monitor Table {
    bool eats[SEATS];
    condition forks_free[SEATS];
    bool can_eat(int seat) { return !eats[(seat + 1) % SEATS] && !eats[(seat + SEATS - 1) % SEATS]; }
    void offer(int seat) { if (can_eat(seat)) forks_free[seat].signal(); }
    entry void pick_up(int seat) {
        if (!can_eat(seat)) forks_free[seat].wait();
        eats[seat] = true;
    }
    entry void put_down(int seat) {
        eats[seat] = false;
        offer((seat + SEATS - 1) % SEATS);
        offer((seat + 1) % SEATS);
    }
}

static void fork_by_fork(int seat) {
    P(chairs), P(forks[seat]), P(forks[(seat + 1) % SEATS]);
    V(forks[seat]), V(forks[(seat + 1) % SEATS]), V(chairs);
}

/* ---- A disk arm. Serving the present cylinder on the same sweep lets two threads pin it. ---- */

monitor Arm {
    int position;
    bool is_busy, is_rising = true;
    condition upward, downward;
    entry void request(int cylinder, bool same_sweep) {
        if (is_busy) {
            if (cylinder > position || (cylinder == position && is_rising == same_sweep))
                upward.wait(cylinder);
            else
                downward.wait(-cylinder);
        }
        is_busy = true;
        position = cylinder;
    }
    entry void release(void) {
        is_busy = false;
        if (is_rising ? upward.empty() : downward.empty()) is_rising = !is_rising;
        if (is_rising) upward.signal(); else downward.signal();
    }
}

/* ---- A semaphore whose queue is a stack, or a line ---- */

monitor Unit {
    bool is_held;
    condition freed;
    entry void take(bool last_in_first) {
        if (is_held) freed.wait(last_in_first ? -freed.waiting() : 0);
        is_held = true;
    }
    entry void give(void) {
        is_held = false;
        freed.signal();
    }
}

int main(int argc, char **argv) {
    CASE("readers_first") FOR_EVER(3) readers_first(me == 2);
    CASE("writers_first") FOR_EVER(3) writers_first(me != 2);
    CASE("readers_join") FOR_EVER(3) by_semaphores(me == 2, false);
    CASE("turnstile") FOR_EVER(4) by_semaphores(me >= 2, true);
    CASE("turns") FOR_EVER(4) Turns.begin(me >= 2), Turns.end(me >= 2);
    CASE("playground") FOR_EVER(4) Playground.enter(me / 2, false), Playground.leave(me / 2);
    CASE("fair_playground") FOR_EVER(4) Playground.enter(me / 2, true), Playground.leave(me / 2);
    CASE("test_and_set") FOR_EVER(2) test_and_set();
    CASE("dekker") FOR_EVER(2) dekker(me);
    CASE("peterson") FOR_EVER(2) peterson(me);
    CASE("philosophers") FOR_EVER(SEATS) Table.pick_up(me), Table.put_down(me);
    CASE("fork_by_fork") FOR_EVER(SEATS) fork_by_fork(me);
    CASE("pinned_arm") FOR_EVER(3) Arm.request(me / 2, true), Arm.release();
    CASE("disk_arm") FOR_EVER(4) Arm.request(me / 2, false), Arm.release();
    CASE("weak_semaphore") FOR_EVER(3) Unit.take(true), Unit.give();
    CASE("weak_for_two") FOR_EVER(2) Unit.take(true), Unit.give();
    CASE("strong_semaphore") FOR_EVER(3) Unit.take(false), Unit.give();
}
