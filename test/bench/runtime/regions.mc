/* Conditional critical regions, as a textbook writes them. */
#include "subject.h"

static shared struct { int slot[MAX_SLOTS], size, head, count; } buffer;
static shared long counter;
static shared struct { int readers, writing; } book;
static shared struct { int parties, arrived, round; } barrier;
static shared int in_use;
static shared struct { int players, turn; long turns; } table;

void set_up(int slots, int threads) {
    region buffer do size = slots;
    region barrier do parties = threads;
    region table do players = threads;
}

void buffer_put(int item) {
    region buffer when (count < size) {
        slot[(head + count++) % MAX_SLOTS] = item;
    }
}

int buffer_get(void) {
    int item;
    region buffer when (count > 0) {
        item = slot[head];
        head = (head + 1) % MAX_SLOTS;
        count--;
    }
    return item;
}

long counter_add(void) {
    region counter do return ++counter;
}

void start_read(void) {
    region book when (!writing) do readers++;
}

void end_read(void) {
    region book do readers--;
}

void start_write(void) {
    region book when (!writing && readers == 0) do writing = 1;
}

void end_write(void) {
    region book do writing = 0;
}

void barrier_wait(void) {
    region barrier {
        int mine = round;
        if (++arrived == parties) {
            arrived = 0;
            round++;
        }
        await (round != mine);
    }
}

void units_take(int units) {
    region in_use when (in_use + units <= UNITS) do in_use += units;
}

void units_give(int units) {
    region in_use do in_use -= units;
}

long take_turn(int me) {
    long before;
    region table when (turn == me) {
        turn = (me + 1) % players;
        before = turns++;
    }
    return before;
}
