// A failed assertion quotes the source, not its translation, and names its line.
// RUN: %execute --aborts --no-tsan %s
#include <assert.h>

typedef shared struct { int balance; } Account;

int main(void) {
    Account account;
    int least = 1;
    parbegin {
        // CHECK: own-words.mc:[[@LINE+1]]: {{.*}}Assertion `balance >= least' failed
        region account { assert(balance >= least); }
    }
}
