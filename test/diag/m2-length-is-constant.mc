// RUN: %verify %s
monitor M {
    const int N = 8, LENT = 4; // note: if its address is never taken
    int size = 8;
    int slot[N];
    int varying[size]; // error: a member's type cannot depend on 'size', which is not a constant
    int lent[LENT]; // error: cannot depend on 'LENT'
    entry int f(void) {
        const int *p = &LENT;
        return N + sizeof N + *p;
    }
}
