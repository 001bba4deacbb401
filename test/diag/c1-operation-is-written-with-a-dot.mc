// RUN: %verify %s
monitor M {
    condition c;
    entry void f(void) {
        wait(c); // error: an operation on a condition is written 'c.wait()'
        signal(c); // error: written 'c.signal()'
        broadcast(&c); // error: written 'c.signal_all()'
        wait(); // error: 'wait' needs a condition
        when (c.empty()); // error: as a statement, write 'await'
        c.wait();
        c.signal();
    }
}
