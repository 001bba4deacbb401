// RUN: %verify %s
monitor M {
    int count; // note: 'count' is declared here
    const int N = 4;
    condition ready;
    enum { OPEN, SHUT };
    void helper(void) {} // note: write 'entry' before this function
    entry int get(void) { return count + M.count + N; }
}
monitor type Cell {
    int value;
    int peek(void) { return self->value; }
    entry int get(void) { return peek() + self->peek(); }
    entry void add(Cell *other) {
        value += other->value; // error: 'value' is private to each instance of 'Cell'
        value += other->peek(); // error: 'peek' is private to each instance
        value += M.count; // error: 'count' is private to monitor 'M'
        value += other->get();
    }
}
void outside(Cell *cell) {
    M.count = 1; // error: 'count' is private to monitor 'M'
    int n = M.N; // error: 'N' is private
    M.helper(); // error: 'helper' is private
    helper(); // error: 'helper' is private to monitor 'M'
    get(); // error: 'get' is an entry of monitor
    M.ready.signal(); // error: 'ready' is private
    cell->value++; // error: 'value' is private to monitor 'Cell'
    int size = sizeof cell->value; // error: 'value' is private
    int state = OPEN + M.get() + cell->get();
}
