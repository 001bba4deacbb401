/* The stored tokens belong to this program: leave its synchronisation as it is. */
#include <assert.h>
#include <monc/semaphore.h>
#include <string.h>

#define CASE(name) if (strcmp(argv[1], name) == 0)

monitor Jobs {
    int count;
    condition not_empty;
    invariant (count <= 2);

    entry void add(void) {
        count++;
        not_empty.signal();
    }
    entry void take(void) {
        if (count == 0) not_empty.wait();
        assert(count > 0);
        count--;
    }
    entry void take_soon(void) {
        if (count == 0) not_empty.wait_for(10);
        assert(count > 0);
    }
    entry void take_two(void) {
        await (count == 2);
        count = 0;
    }
}

semaphore left = 1, right = 1;
shared int account;

static void withdraw(void) {
    int seen;
    region account { seen = account; }
    region account { account = seen - 1; }
}

int main(int argc, char **argv) {
    CASE("barging") parbegin { Jobs.take(); Jobs.take(); { Jobs.add(); Jobs.add(); } }
    CASE("invariant") parbegin { Jobs.take(); Jobs.add(); Jobs.add(); Jobs.add(); }
    CASE("time-out") parbegin { Jobs.add(); Jobs.take_soon(); }
    CASE("guard") parbegin { Jobs.take_two(); Jobs.take(); { Jobs.add(); Jobs.add(); } }
    CASE("semaphores") parbegin {
        { P(left); P(right); V(right); V(left); }
        { P(right); P(left); V(left); V(right); }
    }
    CASE("regions") {
        parfor (int i = 0; i < 3; i++) withdraw();
        region account { assert(account == -3); }
    }
}
