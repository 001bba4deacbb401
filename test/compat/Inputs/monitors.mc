/* Every form of monitor. Bodies that call note() run on their own threads, the others by proxy. */
#include <stdio.h>

static void note(const char *text) { puts(text); }

monitor Buffer {
    int slot[2], head, count;
    condition not_full, not_empty;
    invariant (0 <= count && count <= 2);
    entry void put(int x) {
        if (count == 2) not_full.wait();
        slot[(head + count++) % 2] = x;
        not_empty.signal();
    }
    entry int get(void) {
        if (count == 0 && !not_empty.wait_for(1e9)) return -1;
        int x = slot[head];
        head = (head + 1) % 2;
        count--;
        not_full.signal();
        return x;
    }
}

monitor type Gate {
    int size, passed;
    condition line;
    init (int n) { size = n; }
    destroy { note("destroyed"); }
    entry void pass(int rank) { line.wait(rank); passed = passed * 10 + rank; }
    entry void announce(void) { line.wait(9); note("last"); }
    entry int open(void) {
        if (line.waiting() < size) return 0;
        line.signal();
        line.signal_all();
        return passed;
    }
    entry int first(void) { return line.empty() ? 0 : (int)line.min_rank(); }
    entry void probe(void) {
        if (!line.wait_for(1)) note("timed out");
        line.signal();
        line.signal_all();
        note("nobody");
        line.signal_all();
    }
}

monitor Mesa {
    discipline mesa;
    int step;
    condition moved;
    entry void reach(int n) { while (step < n) moved.wait(); }
    entry void reach_soon(int n) { while (step < n) moved.wait_for(1e9); }
    entry void move(void) { step++; moved.signal(); moved.signal_all(); }
}

monitor Orderly {
    discipline no_barging;
    int is_open;
    condition opened;
    entry void pass(void) { if (!is_open) opened.wait(); }
    entry void open(void) { is_open = 1; opened.signal(); opened.signal_all(); }
}

int main(void) {
    int sum = 0;
    parbegin {
        for (int i = 1; i <= 100; i++) Buffer.put(i);
        for (int i = 1; i <= 100; i++) sum += Buffer.get();
    }
    printf("sum %d\n", sum);

    Gate gate;
    int order;
    gate.init(4);
    gate.probe();
    parbegin {
        parfor (int rank = 3; rank > 0; rank--) gate.pass(rank);
        gate.announce();
        while (gate.first() != 1 || !(order = gate.open())) continue;
    }
    printf("order %d\n", order);
    gate.destroy();

    parbegin { Mesa.reach(2); Mesa.reach_soon(1); { Mesa.move(); Mesa.move(); } }
    parbegin { Orderly.pass(); Orderly.pass(); Orderly.open(); }
    note("done");
}
