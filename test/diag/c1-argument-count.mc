// RUN: %verify %s
monitor M {
    condition c;
    entry void f(void) {
        c.wait(1, 2); // error: 'wait' takes at most one argument
        c.wait_for(); // error: 'wait_for' takes a time limit
        c.wait_for(1, 2, 3); // error: 'wait_for' takes a time limit
        c.signal(1); // error: 'signal' takes no arguments
        c.waiting(1); // error: 'waiting' takes no arguments
        c.wait_for(1);
        c.wait_for(1, 2);
        c.signal();
    }
}
