// RUN: %verify %s
monitor type Early {
    char bytes[]; // error: flexible array 'bytes' must be the last of the state
    int used; // note: 'used' comes after it
    entry int size(void) { return used; }
}
monitor type BeforeCondition {
    char bytes[]; // error: flexible array 'bytes' must be the last of the state
    condition changed;
    entry void tell(void) { changed.signal(); }
}
monitor Single {
    int used, counted[] = {1, 2, 3};
    char bytes[]; // error: 'bytes' needs a length
    entry int size(void) { return used + counted[2]; }
}
monitor type Last {
    int used, rows[][2];
    const int WIDTH = 2;
    entry int first(void) { return rows[used][WIDTH - 1]; }
}
