// RUN: %verify %s
#include <string.h>
#define BUMP(x) ((x)++)
shared int v; // note: 'v' is declared shared here
shared struct { int n; char text[8]; } s;
shared int table[4];
int *early = &v; // error: the address of shared 'v' can be taken only inside 'region v'
void use(int *);
int f(void) {
    v = v + 1; // error: shared 'v' is written outside 'region v'
    BUMP(v); // error: shared 'v' is written
    int x = s.n; // error: shared 's' is read outside 'region s'
    use(table); // error: shared 'table' is pointed into
    strlen(s.text); // error: shared 's' is pointed into
    region s { n = v; } // error: shared 'v' is read
    region s when (v > 0) {} // error: shared 'v' is read
    int size = sizeof(int[v]); // error: outside 'region v'
    int fixed[sizeof v + sizeof table[v]];
    region v { use(&v); BUMP(v); }
    region table { use(table); table[1] = 2; }
    __typeof__(v) plain = 1;
    return sizeof v + sizeof s.text + sizeof table / sizeof table[0] + plain;
}
