// RUN: %verify %s
shared int v, w;
monitor Inner {
    int n;
    condition c;
    void block(void) { c.wait(); } // note: this wait gives up only 'Inner'
    entry void take(void) { if (!n) block(); n--; } // note: 'take' calls 'block' here
    entry void give(void) { n++; c.signal(); }
    entry int try_take(void) { return await_for(n > 0, 0); }
    entry void twice(void) { take(); Inner.take(); }
}
void indirect(void) { Inner.take(); }
monitor Outer {
    condition c;
    entry void a(void) { Inner.take(); } // warning: 'take' may wait while 'Outer' stays locked
    entry void b(void) { indirect(); } // warning: 'indirect' may wait
    entry void d(void) { region w when (w) {} } // warning: gives up only 'w', while 'Outer' stays locked
    entry void e(void) { region w { c.wait(); } } // warning: gives up only 'Outer', while 'w' stays
    entry void fine(void) { Inner.give(); Inner.try_take(); c.signal(); c.wait(); }
}
void f(void) {
    region v { // note: 'v' is locked here
        region w { await (w > 0); } // warning: [-Wmonc-nested-wait]
        Inner.take(); // warning: while 'v' stays locked
    }
    region v when (v > 0) { region w { w++; } await (v > 1); }
    Inner.take();
}
