// RUN: %verify %s
shared int v;
void work(void);
monitor M {
    entry void f(void) { parbegin { work(); } } // error: 'parbegin' cannot be used inside a monitor
}
void f(void) {
    region v { parfor (int i = 0; i < 2; i++) work(); } // error: 'parfor' cannot be used inside a region
    parbegin {
        int x = 1; // error: a declaration cannot be a branch
        { int y = 1; region v { v += y; } }
        parfor (int i = 0; i < 2; i++) work();
    }
}
