// RUN: %verify %s
monitor Wrong {
    discipline mesa;
    int n;
    condition c;
    void block(void) { c.wait(); }
    entry void give(void) { n++; c.signal(); }
    entry void plain(void) { if (n == 0) c.wait(); n--; } // warning: 'n == 0' is not tested again // note: in a loop
    entry void last(void) { if (n == 0) c.wait(); } // warning: [-Wmonc-if-wait]
    entry void helper(void) { if (n == 0) block(); n--; } // warning: not tested again
    entry void early(void) { if (n > 0) return; c.wait(); n--; } // warning: 'n > 0' is not tested
    entry int timed(void) { if (!n && !c.wait_for(5)) return -1; return n--; } // warning: not tested
    entry void batch(int k) { while (k--) { if (n == 0) c.wait(); n--; } } // warning: not tested
}
monitor Right {
    discipline mesa;
    int n, closed;
    condition c;
    void block(void) { c.wait(); }
    void block_if_empty(void) { if (n == 0) c.wait(); }
    entry void give(void) { n++; c.signal(); }
    entry void loop(void) { while (n == 0) c.wait(); n--; }
    entry void helper(void) { while (n == 0) block(); while (n == 0) block_if_empty(); n--; }
    entry void forever(void) { for (;;) { if (n > 0) break; c.wait(); } n--; }
    entry void otherwise(void) { for (;;) { if (n > 0) { n--; return; } else c.wait(); } }
    entry void next(void) { for (;;) { if (n == 0) { c.wait(); continue; } n--; return; } }
    entry void jump(void) { again: if (n == 0) { c.wait(); goto again; } n--; }
    entry void recur(void) { if (n == 0) { c.wait(); recur(); return; } n--; }
    entry void closing(void) { while (n == 0) { if (closed) return; c.wait(); } n--; }
    entry void bottom(void) { if (n == 0) do c.wait(); while (n == 0); n--; }
    entry int timed(void) { if (n == 0) c.wait_for(5); return n > 0; }
    entry int retested(void) { if (n == 0) c.wait_for(5); if (n == 0) return -1; return n--; }
    entry void counted(void) { if (--n < 0) c.wait(); }
    entry void untested(int should) { if (should) c.wait(); }
}
monitor type Port {
    discipline mesa;
    int is_patient, is_open;
    condition answered;
    init (int patient) { is_patient = patient; }
    void ask_and_wait(void) { answered.wait(); }
    entry void open(void) { is_open = 1; }
    entry void answer(void) { answered.signal(); }
    entry void ask(void) { if (is_patient) ask_and_wait(); }
    entry void ask_if_open(void) { if (!is_open) return; answered.wait(); }
}
monitor Hoare {
    int n;
    condition c;
    entry void give(void) { n++; c.signal(); }
    entry void take(void) { if (n == 0) c.wait(); n--; }
}
