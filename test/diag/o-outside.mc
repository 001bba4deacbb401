// RUN: %verify %s
typedef shared struct { int balance; } Account;
shared struct { int count; } pool;

void regions(Account *accounts, int i) {
    outside {} // error: 'outside' can be used only inside a region or a monitor's function
    goto in; // error: 'goto' cannot jump into an 'outside' block
    region pool {
        outside { // note: the lock is given up here
            count++; // error: 'count' is protected, so it cannot be used in 'outside'
            pool.count++; // error: shared 'pool' is written outside 'region pool'
            await (i); // error: 'await' can be used only inside a region or a monitor's function
            region pool { count++; }
        in:
            return;
        }
    }
    region accounts[i] {
        outside { i++; } // error: 'i' cannot change inside this region
    }
}

monitor type M {
    const int N = 2;
    int n;
    condition c;
    void rest(void) {
        outside {} // error: 'outside' cannot be used while an instance is set up or destroyed
    }
    init { rest(); } // note: it is reached from here
    entry void get(void) {}
    entry void f(void) {
        outside {
            int copy = N + sizeof n;
            copy += n; // error: 'n' is protected
            c.signal(); // error: 'c' is protected
            rest(); // error: 'rest' is protected
            get();
            outside {} // error: 'outside' can be used only inside
        }
    }
    int is_ready(void) { outside {} return n; }
    entry void g(void) when (is_ready()) {} // error: which steps outside
}
