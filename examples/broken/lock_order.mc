/* Two transfers lock the same two accounts in opposite orders. Each gets its first, and waits for
 * the other's.
 *
 * Fix: always lock the account with the lower number first. */
typedef shared struct {
    int balance;
} Account;

static Account accounts[2];

static void transfer(int from, int to, int amount) {
#ifdef FIXED
    if (from > to) {
        int lower = to;
        to = from;
        from = lower;
        amount = -amount;
    }
#endif
    region accounts[from] {
        region accounts[to] {
            accounts[from].balance -= amount;
            accounts[to].balance += amount;
        }
    }
}

int main(void) {
    parbegin {
        transfer(0, 1, 10);
        transfer(1, 0, 20);
    }
}
