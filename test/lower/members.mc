// Every kind of member, and names that hide one another.
// RUN: %execute %s
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

int count = 100;
static int next_id(void) { return 7; }

monitor type Cell {
    int value = 5;
    entry int get(void) { return value; }
}

monitor type Table {
    int slot[N];
    const int N = 3;
    const long BIG = 1L << 40;
    const unsigned MASK = N - 1, id = (unsigned)next_id();
    enum state { IDLE, BUSY = N } state = BUSY;
    typedef struct { int count; } pair[N];
    pair pairs = {{1}, [2] = {3}};
    int primes[] = {2, 3, 5, 7};
    char name[8] = "table";
    unsigned flag : 1 = 1, : 2, wide : N;
    int count, *cursor = slot;
    Cell cell, cells[2];
    Table *next;
    condition turns[N];
    static int ascending(const void *a, const void *b);

    init(int first) { slot[0] = first; }
    destroy { printf("destroyed %d\n", count); }

    int ascending(const void *a, const void *b) { return *(const int *)a - *(const int *)b; }
    bool is_idle(condition *turn) { return turn->empty() && !turn->waiting(); }
    entry int add(int count) { return self->count += count; }
    entry int add_twice(int n) when (count >= 0) {
        add(n);
        return self->add(n);
    }
    entry int (*pick(void))(const void *, const void *) { return ascending; }
    entry void show(void) {
        int local[N] = {3, 1, 2};
        qsort(local, N, sizeof *local, ascending);
        switch ((int)state) {
        case N: break;
        default: return;
        }
        printf("%d %ld %u %u %d %zu %s %d %d %d %d %d\n", local[0], BIG >> 39, MASK, id,
               pairs[2].count, sizeof primes / sizeof *primes, name, flag, *cursor,
               cell.get() + cells[1].get(), is_idle(&turns[1]), next == NULL);
    }
}

monitor type Shy {
    int n;
    entry int set(int self) { return n = self; }
}

static monitor Solo {
    static int n;
    int step(void) { return ++n; }
    entry int run(int Solo) { return step() + Solo; }
    entry int again(void) { return Solo.run(Solo.n); }
    entry const char *name(void) { return __func__; }
}

int main(void) {
    Table table, *heap = malloc(sizeof *heap), *at = heap;
    enum state state = BUSY;
    table.init(4);
    at++->init(9);
    // CHECK: 1 2 2 7 3 4 table 1 4 10 1 1
    table.show();
    // CHECK: 6 100 3 1
    printf("%d %d %d %d\n", (at - 1)->add_twice(3), count, state, table.pick() != NULL);
    // CHECK: destroyed 7
    Table_add(heap, 1);
    (*heap).destroy();
    free(heap);
    int n = 2;
    Shy shy[n];
    // CHECK: 8 11
    printf("%d %d\n", shy[1].set(8), Solo.run(10));
    // CHECK: 3 {{.*}}name
    printf("%d %s\n", Solo.again(), Solo.name());
}
