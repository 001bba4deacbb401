// Entering, names inside a monitor, and calls from inside.
// RUN: %execute %s
#include "Inputs/harness.h"

static int level = 1000, file_only = 7;

monitor type Cell {
    const int N = 4;
    enum colour { RED, GREEN };
    typedef struct { int level; } Reading;
    int slot[N];

    entry void add(int amount) {
        int before = level;
        if (amount == 1) sched_yield();
        level = before + amount;
    }

    entry int get(void) {
        return level;
    }

    entry int names(int slot) {
        Reading reading = {.level = 20};
        int sum = level + reading.level + slot + file_only + later();
        {
            int level = 300;
            sum += level;
        }
        return sum;
    }

    entry int constant(int n) {
        _Static_assert(sizeof slot == 4 * sizeof(int), "N is a constant");
        switch (n) {
        case N: return 1;
        default: return 0;
        }
    }

    entry Cell *address(void) {
        return self;
    }

    entry int add_thrice(void) {
        add(2);
        self->add(2);
        add_again();
        return get();
    }

    entry int factorial(int n) {
        return n < 2 ? 1 : n * factorial(n - 1);
    }

    void add_again(void) {
        add(2);
    }

    int later(void) {
        return N;
    }

    int level;
};

static monitor Gate {
    bool is_open;
    int waiters;

    entry void pass(void) when (is_open) {
        note("passed");
    }

    entry void pass_from_inside(void) {
        waiters++;
        Gate.pass();
        note("returned");
    }

    entry void open(void) when (waiters == 1) {
        note("opened");
        is_open = true;
    }
}

static void excludes(void) {
    Cell cell;
    parfor (int k = 0; k < 4; k++)
        for (int i = 0; i < 50; i++) cell.add(1);
    assert(cell.get() == 200);
}

static void evaluates_outside_and_once(void) {
    Cell cells[3], *next = cells;
    int i = 0;
    cells[i++].add(5);
    (next++)->add(cells[0].get());
    (i ? cells : next)->add(2);
    (*next).add(3);
    assert(i == 1 && next == cells + 1);
    assert(cells[0].get() == 12 && cells[1].get() == 3 && cells[2].get() == 0);
    assert(cells[2].address()->address() == &cells[2]);
}

static void resolves_names(void) {
    Cell cell;
    Reading visible = {GREEN};
    cell.add(2);
    assert(cell.names(50) == 2 + 20 + 50 + 7 + 4 + 300);
    assert(cell.constant(4) && !cell.constant(3));
    assert(level == 1000 && visible.level == 1);
}

static void calls_from_inside(void) {
    Cell cell;
    assert(cell.add_thrice() == 6);
    assert(cell.factorial(5) == 120);
    parbegin {
        Gate.pass_from_inside();
        Gate.open();
    }
    EXPECT_NOTES("opened passed returned");
}

static void entries_are_functions(void) {
    Cell cell;
    void (*add)(Cell *, int) = Cell_add;
    add(&cell, 9);
    assert(Cell_get(&cell) == 9);
    Gate_pass();
    EXPECT_NOTES("passed");
}

int main(void) {
    excludes();
    evaluates_outside_and_once();
    resolves_names();
    calls_from_inside();
    entries_are_functions();
}
