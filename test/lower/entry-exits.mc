// Every way out of an entry leaves exactly once, after the result and any cleanup.
// RUN: %execute %s
#include <stdio.h>

shared int outer;
static void finish(int **n) { **n += 100; }

monitor Exits {
    int n;
    condition c;

    entry int branches(int way) {
        switch (way) {
        case 0: return n++;
        case 1: c.signal(); break;
        case 2:
            c.signal();
            goto out;
        default:
            if (way == 3) c.signal_all(); else return -way;
        }
    out:
        return way;
    }
    entry void tail(int way) { if (way) c.signal(); else n++; }
    entry int through_region(void) { region outer { return outer + n; } }
    entry int cleans(void) {
        int *mine __attribute__((cleanup(finish))) = &n;
        return *mine;
    }
    entry int inner(int x) { n += x; c.signal(); return x; }
    entry int calls_inner(void) { int got = inner(2); return got + n; }
    entry int expression(int x) { return __extension__({ if (x) return n; 0; }); }
    entry int for_ever(void) { for (;;) if (++n > 110) return n; }
}

int main(void) {
    // CHECK: 0 1 2 3 -4
    for (int way = 0; way < 5; way++) printf("%d ", Exits.branches(way));
    Exits.tail(0);
    Exits.tail(1);
    // CHECK: 2 2 1 107 105 0 111
    printf("\n%d", Exits.through_region());
    printf(" %d", Exits.cleans());
    printf(" %d", Exits.inner(1));
    printf(" %d", Exits.calls_inner());
    printf(" %d", Exits.expression(1));
    printf(" %d", Exits.expression(0));
    printf(" %d\n", Exits.for_ever());
}
