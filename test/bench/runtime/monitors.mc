/* Hoare monitors, as a textbook writes them. */
#include "subject.h"

static monitor Buffer {
    int slot[MAX_SLOTS], size, head, count;
    condition not_full, not_empty;

    entry void resize(int slots) { size = slots; }
    entry void put(int item) {
        if (count == size) not_full.wait();
        slot[(head + count++) % MAX_SLOTS] = item;
        not_empty.signal();
    }
    entry int get(void) {
        if (count == 0) not_empty.wait();
        int item = slot[head];
        head = (head + 1) % MAX_SLOTS;
        count--;
        not_full.signal();
        return item;
    }
}

static monitor Counter {
    long value;

    entry long add(void) { return ++value; }
}

static monitor Access {
    int readers, writing;
    condition can_read, can_write;

    entry void begin_reading(void) {
        if (writing) can_read.wait();
        readers++;
        can_read.signal();
    }
    entry void stop_reading(void) {
        if (--readers == 0) can_write.signal();
    }
    entry void begin_writing(void) {
        if (writing || readers > 0) can_write.wait();
        writing = 1;
    }
    entry void stop_writing(void) {
        writing = 0;
        if (can_read.empty())
            can_write.signal();
        else
            can_read.signal();
    }
}

static monitor Barrier {
    condition all_here;

    entry void arrive(int parties) {
        if (all_here.waiting() < parties - 1)
            all_here.wait();
        else
            all_here.signal_all();
    }
}

static monitor Pool {
    int in_use;

    entry void take(int units) when (in_use + units <= UNITS) { in_use += units; }
    entry void give(int units) { in_use -= units; }
}

static monitor Table {
    int turn;
    long turns;

    entry long play(int me, int players) {
        await (turn == me);
        turn = (me + 1) % players;
        return turns++;
    }
}

static int thread_count;

void set_up(int slots, int threads) {
    Buffer.resize(slots);
    thread_count = threads;
}

void buffer_put(int item) { Buffer.put(item); }
int buffer_get(void) { return Buffer.get(); }
long counter_add(void) { return Counter.add(); }
void start_read(void) { Access.begin_reading(); }
void end_read(void) { Access.stop_reading(); }
void start_write(void) { Access.begin_writing(); }
void end_write(void) { Access.stop_writing(); }
void barrier_wait(void) { Barrier.arrive(thread_count); }
void units_take(int units) { Pool.take(units); }
void units_give(int units) { Pool.give(units); }
long take_turn(int me) { return Table.play(me, thread_count); }
