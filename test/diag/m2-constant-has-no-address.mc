// RUN: %verify %s
monitor M {
    const int N = 8;
    const double RATE = 0.5;
    int slot[N];
    entry int f(void) {
        const int *p = &N; // error: 'N' is a compile-time constant and has no address
        const double *q = &RATE;
        return N + sizeof N;
    }
}
