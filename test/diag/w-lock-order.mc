// RUN: %verify %s
shared int a, b;
void ab(void) { region a { region b {} } } // note: here 'b' is locked while 'a' is held
void ba(void) { region b { region a {} } } // warning: 'a' is locked while 'b' is held, but the opposite order

shared int log;
void write_log(void) { region log {} } // note: that call locks 'log' here
monitor M {
    entry void f(void) { write_log(); } // note: here 'log' is locked while 'M' is held
    entry void g(void) { f(); M.f(); }
}
void flush(void) { region log { M.g(); } } // warning: 'M' is locked while 'log' is held

shared int x, y, z;
void xy(void) { region x { region y {} } } // note: here 'y' is locked while 'x' is held
void yz(void) { region y { region z {} } } // note: here 'z' is locked while 'y' is held
void zx(void) { region z { region x {} } } // warning: [-Wmonc-lock-order]

shared int again;
void helper(void) { region again {} }
void twice(void) { region again { helper(); } } // warning: this call locks 'again' again

typedef shared struct { long balance; } Account;
Account accounts[4], alice, bob;
void up(void) { region accounts[0] { region accounts[1] {} } }
void down(void) { region accounts[1] { region accounts[0] {} } } // warning: 'accounts[0]' is locked while
void transfer(Account *from, Account *to) { region *from { region *to {} } }
void pay(void) { transfer(&alice, &bob); }
void refund(void) { transfer(&bob, &alice); } // warning: 'alice' is locked while 'bob' is held

monitor type Purse {
    entry void fill(void) {}
    entry void pour(Purse *into) { into->fill(); }
}
Purse left, right;
void rightwards(void) { left.pour(&right); } // note: here 'right' is locked while 'left' is held
void leftwards(void) { right.pour(&left); } // warning: 'left' is locked while 'right' is held
