// RUN: %verify %s
monitor M {
    condition c;
    void internal(condition *on) { on->signal(); }
    entry void foreign(condition *on) {} // error: 'foreign' cannot take a condition from its caller
    entry void f(void) { internal(&c); }
}
