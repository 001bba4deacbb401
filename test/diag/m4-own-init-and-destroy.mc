// RUN: %verify %s
monitor type T {
    int n;
    init(int start) { n = start; }
    entry void reset(T *other) {
        self->init(0); // error: an instance cannot call its own 'init'
        self->destroy(); // error: an instance cannot call its own 'destroy'
        other->init(0);
        other->destroy();
    }
}
