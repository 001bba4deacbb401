// RUN: %verify %s
monitor M {
    const int N = 8;
    const double RATE = 0.5;
    int slot[N];
    entry int f(void) {
        const int *p = &N; // error: address
        const double *q = &RATE;
        return N + sizeof N;
    }
}
