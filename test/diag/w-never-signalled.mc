// RUN: %verify %s
monitor M {
    condition lost; // note: 'lost' is declared here
    condition lost_too, lost_row[2], timed, unused, direct, passed, chosen, listed, row[2];
    struct waiter { condition *on; } *first;
    void block(condition *on) { on->wait(); } // warning: nothing signals 'lost_too'
    void wake(condition *on) { on->signal(); }
    condition *choose(void) { return &chosen; }
    entry void waits(int i) {
        lost.wait(); // warning: nothing signals 'lost', so this wait never ends [-Wmonc-never-signalled]
        lost_row[i].wait(i); // warning: nothing signals 'lost_row'
        block(&lost_too);
        timed.wait_for(5);
        direct.wait();
        block(&passed);
        chosen.wait();
        row[unused.waiting()].wait();
        struct waiter me = {&listed};
        first = &me;
        listed.wait();
    }
    entry void signals(void) {
        if (!lost.empty()) direct.signal_all();
        wake(&passed);
        choose()->signal();
        row[1].signal();
        first->on->signal();
    }
}
