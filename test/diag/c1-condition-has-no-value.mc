// RUN: %verify %s
monitor M {
    condition c, d, many[2];
    void block(condition *on) { on->wait(); }
    entry void f(int i) {
        c.wait; // error: 'c.wait' is named but not called
        if (many[i].empty) {} // error: 'many[i].empty' is named but not called
        c = d; // error: condition 'c' is a queue of threads: it has no value to set
        block(&c);
        block(many + i);
        condition *chosen = i ? &c : &d;
        chosen->signal();
        if (!c.empty()) many[i].signal_all();
    }
}
