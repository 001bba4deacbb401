// RUN: %verify %s
void nothing(void);
monitor type Buffer {
    const int WIDTH = 4;
    int size;
    init (int n) { // note: keep the outcome in the state
        if (n < 0) return -1; // error: 'init' has no result, so this value would be lost
        if (n == 0) return;
        size = n;
    }
    destroy {
        return size; // error: 'destroy' has no result
    }
    entry void clear(void) {
        if (size) return nothing();
        return 0; // error: 'clear' has no result
    }
    entry void fill(int table[][size]) {} // error: a parameter of 'fill' cannot use 'size'
    entry void copy(int n, int table[][n], int fixed[][WIDTH]) {}
}
