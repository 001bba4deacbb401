// RUN: %verify %s
typedef shared struct { int n; } Cell;
Cell cells[2];
shared int table[4];
shared struct { int a; } s;
int plain; // note: 'plain' is declared here
monitor M { int n; }
void f(Cell *p) {
    region plain { plain++; } // error: 'plain' is not shared
    region p { p->n++; } // error: 'p' is a pointer
    region cells { cells[0].n++; } // error: each element of 'cells' has its own lock
    region table[1] { table[1]++; } // error: one lock covers all of 'table'
    region s.a { s.a++; } // error: one lock covers all of 's'
    region M {} // error: 'M' is a monitor
    region *p { n++; }
    region cells[1] { n++; }
    region table { table[1]++; }
}
