// RUN: %verify %s
typedef shared struct { int n; } Cell;
Cell cells[2];
shared int v, w;
void f(Cell *p, int i, int j) {
    region v { // note: the outer region starts here
        region v {} // error: 'v' is already locked here
        region w {
            region v {} // error: 'v' is already locked here
        }
    }
    region cells[i] { region cells[i] {} } // error: 'cells[i]' is already locked
    region *p { region *p {} } // error: '*p' is already locked
    region cells[i] { region cells[j] {} }
    region v {}
}
